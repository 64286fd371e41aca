package jobfile_test

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/takt/takt/jobfile"
)

func TestTheSchemaHasEveryField(t *testing.T) {
	var schema struct {
		Defs struct {
			Job struct{ Properties map[string]any }
		} `json:"$defs"`
	}
	data, err := os.ReadFile("../docs/jobs.schema.json")
	must(t, err, json.Unmarshal(data, &schema))
	got, want := slices.Sorted(maps.Keys(schema.Defs.Job.Properties)), slices.Sorted(slices.Values(jobfile.Fields()))
	if !slices.Equal(got, want) {
		t.Errorf("the schema has %v, the reader %v", got, want)
	}
}
