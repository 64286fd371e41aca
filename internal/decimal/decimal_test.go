package decimal

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]Number{
		"12": {12, 0}, "-0.50": {-5, 1}, "+.5": {5, 1}, "1.5e3": {1500, 0}, "25E-4": {25, 4}, "0.000": {}, "7.": {7, 0},
		"1.5" + strings.Repeat("0", 40): {15, 1}, "1000000000000000000": {1e18, 0},
	} {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("Parse(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	for want, texts := range map[error][]string{
		ErrSyntax: {"", "-", ".", "e5", "1e", "1.2.3", "1,5", "NaN", "0x10", "1 2", "--1"},
		ErrRange:  {"1e19", "1e-19", "12345678901234567890", "0.1234567890123456789"},
	} {
		for _, text := range texts {
			if _, err := Parse(text); !errors.Is(err, want) {
				t.Errorf("Parse(%q): %v, want %v", text, err, want)
			}
		}
	}
}

func TestFormatAndParseAreInverse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, places := rapid.Int64Range(-1e17, 1e17).Draw(t, "v"), rapid.IntRange(0, MaxPlaces).Draw(t, "places")
		n, err := Parse(Format(v, places))
		if back, _ := n.At(places); err != nil || back != v {
			t.Fatalf("%s came back as %v, %v", Format(v, places), n, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("-12.50e-3")
	f.Fuzz(func(t *testing.T, text string) {
		n, err := Parse(text)
		if err != nil {
			return
		}
		want, ok := new(big.Rat).SetString(text)
		if got, _ := new(big.Rat).SetString(Format(n.Digits, n.Places)); !ok || got.Cmp(want) != 0 {
			t.Errorf("Parse(%q) = %v", text, n)
		}
	})
}
