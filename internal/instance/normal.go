package instance

import "slices"

// Scaling leads from a normalized instance back to the one it was made from.
type Scaling struct {
	origin, unit     Time
	factor, constant int64
}

// Time converts a time of the normalized instance.
func (s Scaling) Time(t Time) Time { return s.origin + t*s.unit }

// Value converts an objective value or a bound of the normalized instance.
func (s Scaling) Value(v int64) int64 {
	if v >= Never || v <= -Never {
		return v
	}
	return s.constant + v*s.factor
}

// Bound converts a bound the other way, for the normalized instance.
func (s Scaling) Bound(v int64) int64 { return (v - s.constant) / s.factor }

// Normalize returns an instance with the same optimal schedules and smaller numbers. Time starts
// at the first release, and common factors of the times and of the weights are divided out.
// Costs that no schedule avoids are taken out, as are dates that no schedule reaches: for the sum
// objectives a job costs nothing at its earliest completion, and one that never costs has W = 0.
// Every job gets a due date.
func (in *Instance) Normalize() (*Instance, Scaling) {
	out := *in
	out.Jobs = slices.Clone(in.Jobs)
	s := Scaling{origin: Never}
	horizon, firstDue := in.Horizon(), Time(Never)
	for _, job := range in.Jobs {
		s.origin, firstDue = min(s.origin, job.R), min(firstDue, job.D)
	}
	if in.Objective == Lateness && firstDue == Never { // Any schedule will do.
		out.Objective = Late
		normal, scaling := out.Normalize()
		scaling.factor, scaling.constant = 0, -Never
		return normal, scaling
	}
	var weights int64
	for j := range out.Jobs {
		job := &out.Jobs[j]
		if in.Objective != Lateness {
			s.constant += in.Cost(j, job.R+job.P)
			if job.W == 0 || job.D >= horizon || in.Objective == Late && job.D < job.R+job.P {
				job.W, job.D = 0, 0
			}
			job.D = max(job.D, job.R+job.P) - s.origin
			weights = GCD(weights, job.W)
		} else { // A job due this late is never the latest.
			job.W, job.D = 1, min(job.D-firstDue, horizon-s.origin)
		}
		job.R -= s.origin
		s.unit = GCD(GCD(GCD(s.unit, job.P), job.R), job.D)
	}
	s.unit, weights = max(s.unit, 1), max(weights, 1)
	for j := range out.Jobs {
		job := &out.Jobs[j]
		job.P, job.R, job.D, job.W = job.P/s.unit, job.R/s.unit, job.D/s.unit, job.W/weights
		switch {
		case job.Deadline >= horizon:
			job.Deadline = Never
		case job.Deadline < s.origin:
			job.Deadline = -1
		default: // Completions lie on multiples of the unit, so rounding down loses none.
			job.Deadline = (job.Deadline - s.origin) / s.unit
		}
	}
	switch in.Objective {
	case Tardiness:
		s.factor = s.unit * weights
	case Late:
		s.factor = weights
	case Lateness:
		s.factor, s.constant = s.unit, s.origin-firstDue
	}
	return &out, s
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for a != 1 && b != 0 {
		a, b = b, a%b
	}
	return a
}

// Tightened returns the instance with the releases and deadlines that precedence implies.
// It has the same schedules.
func (in *Instance) Tightened() *Instance {
	if in.Graph == nil {
		return in
	}
	out := *in
	out.Jobs = slices.Clone(in.Jobs)
	order := in.Graph.Order(len(in.Jobs))
	for _, j := range order {
		for _, i := range in.Graph.Preds(j) {
			out.Jobs[j].R = max(out.Jobs[j].R, out.Jobs[i].R+out.Jobs[i].P)
		}
	}
	for _, j := range slices.Backward(order) {
		for _, s := range in.Graph.Succs(j) {
			if next := &out.Jobs[s]; next.Deadline != Never {
				out.Jobs[j].Deadline = min(out.Jobs[j].Deadline, next.Deadline-next.P)
			}
		}
	}
	return &out
}

// Within returns the tightened instance whose deadlines also keep every lateness within target.
func (in *Instance) Within(target int64) *Instance {
	out := *in
	out.Jobs = slices.Clone(in.Jobs)
	for j, job := range in.Jobs {
		out.Jobs[j].Deadline = min(job.Deadline, job.D+target)
	}
	return out.Tightened()
}

// Overweight reports whether Capped would lower some weight by much.
func (in *Instance) Overweight(value int64) bool {
	return slices.ContainsFunc(in.Jobs, func(job Job) bool { return job.W/4 > value })
}

// Capped returns an instance with a sum objective in which no weight is above value + 1. A job that
// heavy is late in no schedule of that value or less, so those keep their costs and all others stay
// above them. Multipliers converge much sooner without the huge weights.
func (in *Instance) Capped(value int64) *Instance {
	capped := *in
	capped.Jobs = slices.Clone(in.Jobs)
	for j, job := range capped.Jobs {
		capped.Jobs[j].W = min(job.W, value+1)
	}
	return &capped
}
