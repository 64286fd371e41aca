package improve

import "github.com/takt/takt/internal/instance"

// costs is what the models share. It counts in floating point, because it only steers.
type costs struct {
	tasks    []task
	late     bool    // the objective is the weight of late jobs
	overrun  float64 // the price of each unit of time past a deadline
	perWork  float64 // the mean weight per duration
	machines float64

	sums     []float64 // the cost of the tasks before each place
	pressure []float64 // roughly what one unit of delay on one machine costs from each place on
	current  int       // the states up to this place are current
}

func (c *costs) init() {
	c.sums, c.pressure = make([]float64, len(c.tasks)+1), make([]float64, len(c.tasks)+1)
}

func (c *costs) of(t *task, end instance.Time) float64 {
	cost := t.w * float64(max(0, end-t.d))
	if c.late {
		cost = min(cost, t.w)
	}
	if end > t.deadline {
		cost += c.overrun * float64(end-t.deadline)
	}
	return cost
}

// weigh renews the pressure from current states. A delay dies out where a machine idles.
func (c *costs) weigh(idlesBefore func(place int) bool) {
	for k := len(c.tasks) - 1; k >= 0; k-- {
		pressure := c.pressure[k+1]
		switch t := &c.tasks[k]; {
		case c.sums[k+1] == c.sums[k]:
		case c.late:
			pressure = max(pressure, min(c.perWork, t.w/float64(t.p+1)))
		default:
			pressure += t.w / c.machines
		}
		if idlesBefore(k) {
			pressure *= 1 - 1/c.machines
		}
		c.pressure[k] = pressure
	}
}
