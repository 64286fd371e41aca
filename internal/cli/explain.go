package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/classic/structure"
	"github.com/takt/takt/internal/describe"
	"github.com/takt/takt/internal/instance"
)

// An explanation is the structure of a preemptive schedule of equal durations.
type explanation struct {
	Jobs        []nestedJob `json:"jobs"` // by start
	Broken      []violation `json:"broken"`
	zeroWeights bool
}

type nestedJob struct {
	ID     string `json:"id"`
	Group  int    `json:"group"`
	Inside string `json:"inside,omitempty"`
	depth  int
	span   string
}

// breachWords take the job, the other job and the time.
var breachWords = map[structure.Condition]string{
	structure.NoInterleaving:   "Theorem 1: %[1]q goes on at %[3]s while %[2]q, which started later, is unfinished",
	structure.NestedIsHeavier:  "Theorem 2: %[1]q starts at %[3]s in a gap of %[2]q, and is not heavier",
	structure.SmithAtTheEnd:    "Theorem 3: after the last release %[1]q runs at %[3]s, behind %[2]q, which has more left for its weight",
	structure.HeavierFirst:     "Theorem 4: %[1]q starts at %[3]s while the heavier %[2]q is released and unfinished",
	structure.InterruptedByNew: "Theorem 5: %[1]q is interrupted at %[3]s, and not by a job released then",
	structure.FollowsItsOrder:  "Theorem 6: %[1]q ends at %[3]s, and not when the order of completion would end it",
	structure.OnTheGrid:        "Theorem 7: %[1]q starts or stops at %[3]s, which is no release plus a multiple of the duration",
	structure.NoNeedlessIdling: "Theorem 8: the machine idles at %[3]s while %[1]q waits",
	structure.DistinctResidues: "Residues: the piece of %[1]q at %[3]s repeats a time of an earlier one, modulo the duration",
}

// explain takes a valid schedule.
func explain(p takt.Problem, objective takt.Objective, schedule []takt.ScheduledJob) (*explanation, error) {
	e := &explanation{Jobs: []nestedJob{}, Broken: []violation{}}
	in, byID := &instance.Instance{Machines: 1, Preemptive: true}, map[string]takt.ScheduledJob{}
	for _, s := range schedule {
		byID[s.ID] = s
	}
	var pieces []instance.Piece
	applies := p.Preemptive && objective == takt.WeightedCompletion
	for j, job := range p.Jobs {
		_, bound := job.Deadline.Get()
		applies = applies && job.Duration == p.Jobs[0].Duration && job.Duration > 0 && !bound && len(job.After) == 0
		if !job.Weightless {
			job.Weight = max(job.Weight, 1)
		}
		in.Jobs, e.zeroWeights = append(in.Jobs, instance.Job{P: job.Duration, R: job.Release, W: job.Weight}), e.zeroWeights || job.Weightless
		for _, piece := range byID[job.ID].Pieces {
			pieces = append(pieces, instance.Piece{Job: j, Start: piece.Start, End: piece.End})
		}
	}
	if !applies || len(p.Jobs) == 0 {
		return nil, errors.New("--explain needs weighted completion with preemption, and jobs of one duration above 0 without deadlines or precedence")
	}
	shape, depths, group := structure.Explain(in, pieces), make([]int, len(p.Jobs)), 0
	for _, j := range shape.Order {
		s := byID[p.Jobs[j].ID]
		job := nestedJob{ID: s.ID, span: p.Units.Time(s.Start) + " to " + p.Units.Time(s.End)}
		if outer := shape.Around[j]; outer >= 0 {
			job.Inside, depths[j] = p.Jobs[outer].ID, depths[outer]+1
		} else {
			group++
		}
		job.Group, job.depth = group, depths[j]
		e.Jobs = append(e.Jobs, job)
	}
	for _, b := range shape.Breaches {
		id := p.Jobs[b.Job].ID
		e.Broken = append(e.Broken, violation{id, fmt.Sprintf(breachWords[b.Condition], id, p.Jobs[max(0, b.Other)].ID, p.Units.Time(b.Time))})
	}
	return e, nil
}

func (e *explanation) print(w io.Writer) error {
	out := bufio.NewWriter(w) // Flush returns the first error.
	_, _ = out.WriteString("\nGroups, with each job under the one in whose gap it runs:\n")
	for _, job := range e.Jobs {
		number := ""
		if job.depth == 0 {
			number = fmt.Sprint(job.Group, ".")
		}
		_, _ = fmt.Fprintf(out, "%5s %s%s, %s\n", number, strings.Repeat("  ", min(job.depth, 40)), describe.Printable(job.ID), job.span)
	}
	switch {
	case len(e.Broken) == 0:
		_, _ = out.WriteString("\nIt meets every known condition for an optimum. That alone does not prove it optimal.\n")
	case e.zeroWeights:
		_, _ = out.WriteString("\nIt breaks these conditions. With weights of 0 it may be optimal all the same:\n")
	default:
		_, _ = out.WriteString("\nIt is not optimal, because it breaks these conditions:\n")
	}
	for _, v := range e.Broken {
		_, _ = fmt.Fprintf(out, "  %s.\n", v.Message)
	}
	return out.Flush()
}
