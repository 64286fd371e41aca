package batch

import (
	"strings"
	"testing"
)

func TestShardsAreDisjointCompleteAndEven(t *testing.T) {
	tasks := must(studyOf("../../testdata/unit-graphs", Settings{Machines: 2, MostMachines: 3}).Plan())
	for _, count := range []int{1, 2, 7, 100} {
		taken := map[*Task]bool{}
		for index := 1; index <= count; index++ {
			own := Shard{index, count}.Select(tasks)
			if extra := len(own) - len(tasks)/count; extra < 0 || extra > 1 {
				t.Errorf("shard %d/%d has %d of %d tasks", index, count, len(own), len(tasks))
			}
			for _, task := range own {
				if taken[task] {
					t.Errorf("%s is in two of %d shards", task.path, count)
				}
				taken[task] = true
			}
		}
		if len(taken) != 48 {
			t.Errorf("%d shards have %d tasks", count, len(taken))
		}
	}
}

func TestArrayShard(t *testing.T) {
	for values, want := range map[string]string{ // id, min, max, count, step
		"0,0,3,4,1": "1/4", "3,0,3,4,1": "4/4", "1,1,4,4,": "1/4", "4,1,4,4,1": "4/4", "15,10,25,4,5": "2/4", "4,0,5,3,2": "3/3", "7,7,7,1,1": "1/1",
		"1,1,7,3,1": "", "3,0,4,3,2": "", "9,0,3,4,1": "", "1,1,4,4,0": "", "1,,,,": "", "x,1,4,4,1": "",
	} {
		env := map[string]string{}
		for i, name := range []string{"ID", "MIN", "MAX", "COUNT", "STEP"} {
			env["SLURM_ARRAY_TASK_"+name] = strings.Split(values, ",")[i]
		}
		got, err := ArrayShard(func(name string) string { return env[name] })
		if (err != nil) != (want == "") || err == nil && got.String() != want {
			t.Errorf("%s: got %v, %v; want %q", values, got, err, want)
		}
	}
}
