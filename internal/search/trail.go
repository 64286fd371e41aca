package search

import "slices"

// Step names a sequence of jobs in a Trail. The zero Step is the empty sequence.
type Step int32

// A Trail stores the job sequences that lead to the states of a search, sharing their beginnings.
type Trail struct {
	links []link
	live  int // links that the last Collect kept
}

type link struct {
	before Step
	job    int32
}

// Reset forgets all sequences.
func (t *Trail) Reset() { t.links, t.live = t.links[:0], 0 }

// Extend returns the sequence s followed by job.
func (t *Trail) Extend(s Step, job int) Step {
	t.links = append(t.links, link{s, int32(job)})
	return Step(len(t.links))
}

// Jobs returns the sequence s.
func (t *Trail) Jobs(s Step) []int {
	var jobs []int
	for ; s != 0; s = t.links[s-1].before {
		jobs = append(jobs, int(t.links[s-1].job))
	}
	slices.Reverse(jobs)
	return jobs
}

// Bytes returns the memory in use.
func (t *Trail) Bytes() int64 { return 8 * int64(cap(t.links)) }

// Collect drops, now and then, the sequences that no state needs. The function each must call
// visit on every Step still in use, which Collect may rewrite.
func (t *Trail) Collect(each func(visit func(*Step))) {
	if len(t.links) < 3*t.live+1<<16 {
		return
	}
	moved := make([]Step, len(t.links)+1)
	each(func(s *Step) { moved[*s] = 1 })
	for i := len(t.links); i > 0; i-- {
		moved[t.links[i-1].before] |= moved[i]
	}
	moved[0], t.live = 0, 0
	for i, l := range t.links {
		if moved[i+1] != 0 {
			t.links[t.live] = link{moved[l.before], l.job}
			t.live++
			moved[i+1] = Step(t.live)
		}
	}
	t.links = t.links[:t.live]
	each(func(s *Step) { *s = moved[*s] })
}
