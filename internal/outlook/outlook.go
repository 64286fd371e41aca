// Package outlook gathers all that takt says about uncertain durations, and writes it as JSON or DOT.
package outlook

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"strings"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/search"
	"github.com/takt/takt/uncertain"
)

// A Request says what to find out beyond the usual.
type Request struct {
	Done, Order []string // Order is nil if there is none to judge
	List        int
	OnlyCertain bool              // no more than the verdict, the groups and the dominance order
	Options     uncertain.Options // the time limit holds for everything together
}

// An Outlook is the answer to a Request.
type Outlook struct {
	*uncertain.Analysis
	Request
	Units   takt.Units
	Count   uncertain.Count
	Best    *uncertain.Recommendation
	Judged  uncertain.Regret
	Box     []uncertain.Range
	Doubts  []uncertain.Doubt
	Elapsed time.Duration
}

// New answers a request.
func New(ctx context.Context, p uncertain.Problem, request Request) (o *Outlook, err error) {
	began, options := time.Now(), request.Options
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	o = &Outlook{Request: request, Units: p.Units}
	if o.Analysis, err = uncertain.Analyze(p); err == nil && len(request.Done) > 0 {
		o.Analysis, err = o.After(request.Done)
	}
	if err != nil || request.OnlyCertain {
		return o, err
	}
	if request.Order != nil {
		if o.Box, err = o.Analysis.Box(request.Order); err != nil {
			return nil, err
		}
		third := options
		third.TimeLimit /= 3
		if o.Judged, err = o.Judge(ctx, request.Order, third); err != nil {
			return nil, err
		}
	}
	threads := 2
	if options.Threads == 1 {
		threads = 1
	}
	var countErr error
	search.Parallel(threads, 2, func(task int) {
		if task == 0 {
			o.Doubts = o.Analysis.Doubts()
			o.Count, countErr = o.Analysis.Count(ctx, options)
		} else {
			o.Best, err = o.Recommend(ctx, options)
		}
	})
	o.Elapsed = time.Since(began)
	return o, cmp.Or(err, countErr)
}

// Value writes a regret.
func (o *Outlook) Value(v int64) string { return o.Units.Value(takt.WeightedCompletion, v) }

// Saving writes a Doubt's saving, with three digits.
func (o *Outlook) Saving(d uncertain.Doubt) string {
	saving := d.Saving / math.Pow10(o.Units.TimeDecimals+o.Units.WeightDecimals)
	if saving <= 0 {
		return "0"
	}
	return fmt.Sprintf("%.*f", max(0, 2-int(math.Floor(math.Log10(saving)))), saving)
}

// Orders writes the size of S(T). An estimate has two digits that count, followed by zeros or,
// where those would be too many, by an exponent.
func (o *Outlook) Orders() string {
	if o.Count.Exact != nil {
		return o.Count.Exact.String()
	}
	zeros := max(0, int(o.Count.Estimate)-1)
	digits := fmt.Sprint(int(math.Round(math.Pow(10, o.Count.Estimate-float64(zeros)))))
	if zeros > 1000 {
		return fmt.Sprintf("%se%d", digits, zeros)
	}
	return digits + strings.Repeat("0", zeros)
}

func (o *Outlook) inUnits(t *big.Rat) *big.Rat {
	return new(big.Rat).Quo(t, new(big.Rat).SetInt(power(o.Units.TimeDecimals)))
}

func power(places int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
}

// Duration writes a finite decimal exactly, in the file's unit.
func (o *Outlook) Duration(t *big.Rat) string {
	t = o.inUnits(t)
	places, _ := t.FloatPrec()
	return t.FloatString(places)
}

// Range writes a range rounded inwards, to a hundredth of the file's precision or as much finer as
// keeps it from vanishing. A single point that is no finite decimal is written to 20 places.
func (o *Outlook) Range(r uncertain.Range) (least, most string) {
	for places := 2; places <= 40; places++ {
		scale := power(places)
		floor := func(t *big.Rat) *big.Rat {
			scaled := new(big.Int).Mul(t.Num(), scale)
			return new(big.Rat).SetFrac(scaled.Div(scaled, t.Denom()), scale)
		}
		from := floor(new(big.Rat).Neg(r.Min))
		if to := floor(r.Max); from.Neg(from).Cmp(to) <= 0 {
			return o.Duration(from), o.Duration(to)
		}
	}
	point := o.inUnits(r.Min).FloatString(20)
	return point, point
}
