package describe

import (
	"math"
	"testing"
)

func TestPercentRoundsUp(t *testing.T) {
	for share, want := range map[float64]string{0: "0.0%", 0.5: "50.0%", 0.01234: "1.3%", 1.21e-7: "0.000013%", math.Inf(1): "unbounded"} {
		if got := Percent(share); got != want {
			t.Errorf("Percent(%v) = %s, want %s", share, got, want)
		}
	}
}
