package jobfile_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/takt/takt/jobfile"
)

func BenchmarkReadAMillionRows(b *testing.B) {
	for name, format := range map[string]string{
		"integers": "J%d,%d,%d,%d,%d\n",
		"decimals": "J%d,%d.25,%d.5,%d.75,%d\n",
		"dates":    "J%d,%dh30m,2027-01-%02d 08:00,%d.02.2027,%d\n",
	} {
		b.Run(name, func(b *testing.B) {
			data := []byte("id,duration,release,due,weight\n")
			for j := range 1_000_000 {
				data = fmt.Appendf(data, format, j, j%97, 1+j%28, 1+j%23, j%10)
			}
			for b.Loop() {
				if _, err := jobfile.Read("jobs.csv", bytes.NewReader(data), options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
