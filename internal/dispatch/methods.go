package dispatch

import (
	"errors"
	"fmt"

	"github.com/takt/takt/internal/engine/equal"
	"github.com/takt/takt/internal/engine/equalpmtn"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A method is an engine with the instances that it takes.
type method struct {
	name   string
	needs  []need
	engine search.Engine
}

// A need is a condition on a normalized instance.
type need struct {
	words string
	met   func(*instance.Instance) bool
}

var (
	oneMachine     = need{"one machine", func(in *instance.Instance) bool { return in.Machines == 1 }}
	preemption     = need{"preemption", func(in *instance.Instance) bool { return in.Preemptive }}
	noPreemption   = need{"no preemption", func(in *instance.Instance) bool { return !in.Preemptive }}
	equalDurations = need{"equal durations", (*instance.Instance).EqualDurations}
	noDeadlines    = need{"no deadlines", func(in *instance.Instance) bool { return !in.HasDeadlines() }}
	noPrecedence   = need{"no precedence", func(in *instance.Instance) bool { return in.Graph == nil }}
	completion     = need{"weighted completion", (*instance.Instance).Linear}
	sum            = need{"a weighted objective", func(in *instance.Instance) bool { return in.Objective != instance.Lateness }}
)

// methods stand in the order in which "auto" tries them.
var methods = []method{
	{"equal-preemptive", []need{oneMachine, preemption, equalDurations, completion, noDeadlines, noPrecedence}, inParts(equalpmtn.Solve)},
	{"equal-length", []need{oneMachine, noPreemption, equalDurations, sum, noDeadlines, noPrecedence}, inParts(equal.Solve)},
}

// lacks returns the first of the method's needs that the instance does not meet, or "".
func (m *method) lacks(in *instance.Instance) string {
	for _, n := range m.needs {
		if !n.met(in) {
			return n.words
		}
	}
	return ""
}

// Names returns the names that New accepts.
func Names() []string {
	names := []string{"auto"}
	for _, m := range methods {
		names = append(names, m.name)
	}
	return names
}

func choose(in *instance.Instance, name string) (*method, error) {
	auto := name == "" || name == "auto"
	for i := range methods {
		m := &methods[i]
		if !auto && m.name != name {
			continue
		}
		lack := m.lacks(in)
		if lack == "" {
			return m, nil
		}
		if !auto {
			return nil, fmt.Errorf("is %s, which needs %s", name, lack)
		}
	}
	if auto {
		return nil, errors.New("is auto, but no engine takes this problem")
	}
	return nil, fmt.Errorf("is %q; choose from %v", name, Names())
}
