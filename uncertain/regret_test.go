package uncertain_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/uncertain"
)

func checkRegret(t *testing.T, jobs []uncertain.Job, ids []string, r uncertain.Regret, exact bool) {
	t.Helper()
	order := places(ids)
	worst := worstRegret(jobs, order, math.MaxInt64)
	if r.AtLeast != regretIn(jobs, order, r.Scenario) || r.AtMost < worst || exact && !r.Exact() {
		t.Errorf("%v has %+v; its worst case is %d", ids, r, worst)
	}
}

func TestRecommendMeetsEnumeration(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	eachProblem(t, 600, 1, 7, func(jobs []uncertain.Job, a *uncertain.Analysis, _ *rand.Rand) {
		least := int64(math.MaxInt64)
		for order := range oracle.Orders(len(jobs)) {
			least = min(least, worstRegret(jobs, order, least))
		}
		for _, ctx := range []context.Context{t.Context(), ended} {
			r, err := a.Recommend(ctx, uncertain.Options{})
			if err != nil {
				t.Fatal(err)
			}
			finished := ctx != ended
			checkRegret(t, jobs, r.Order, r.Regret, finished)
			checkRegret(t, jobs, r.MidpointOrder, r.MidpointRegret, finished)
			if r.Bound > least || finished && r.Status != takt.Optimal || r.Status == takt.Optimal && r.Regret.AtMost != least {
				t.Errorf("%+v; the least regret is %d", r, least)
			}
		}
	})
}

func TestJudgeMeetsEnumeration(t *testing.T) {
	eachProblem(t, 400, 1, 13, func(jobs []uncertain.Job, a *uncertain.Analysis, rng *rand.Rand) {
		ids := idsOf(rng.Perm(len(jobs)))
		if rng.IntN(2) == 0 { // Good orders are the hard ones to judge.
			ended, cancel := context.WithCancel(t.Context())
			cancel()
			r, _ := a.Recommend(ended, uncertain.Options{})
			ids = r.Order
		}
		r, err := a.Judge(t.Context(), ids, uncertain.Options{})
		if err != nil {
			t.Fatal(err)
		}
		checkRegret(t, jobs, ids, r, true)
	})
}

// The fixed job "heavy" dominates "light", yet the best hedge has only "light" before the uncertain job.
func TestTheBestOrderMayGoAgainstDominance(t *testing.T) {
	a, err := uncertain.Analyze(uncertain.Problem{Jobs: []uncertain.Job{
		{ID: "heavy", Min: 199, Max: 199, Weight: 2}, {ID: "light", Min: 100, Max: 100, Weight: 1}, {ID: "open", Min: 40, Max: 130, Weight: 1},
	}})
	if err != nil {
		t.Fatal(err)
	}
	if r, _ := a.Recommend(t.Context(), uncertain.Options{}); !slices.Equal(r.Order, []string{"light", "open", "heavy"}) {
		t.Errorf("%+v", r)
	}
}

func TestLongListsGetTrueBounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var jobs []uncertain.Job
	for _, id := range idsOf(rng.Perm(4000)) {
		p := 10 + rng.Int64N(90)
		jobs = append(jobs, uncertain.Job{ID: id, Min: p - p/3, Max: p + p/3, Weight: 1 + rng.Int64N(20)})
	}
	slices.SortFunc(jobs, func(a, b uncertain.Job) int { return places([]string{a.ID})[0] - places([]string{b.ID})[0] })
	a, _ := uncertain.Analyze(uncertain.Problem{Jobs: jobs})
	r, _ := a.Recommend(t.Context(), uncertain.Options{})
	if r.Status != takt.Feasible || r.Regret.AtLeast != regretIn(jobs, places(r.Order), r.Regret.Scenario) ||
		r.Regret.AtMost < r.Regret.AtLeast || r.Bound > r.Regret.AtMost || r.Bound < r.Regret.AtMost/2 {
		t.Errorf("%s: regret %d to %d, bound %d", r.Status, r.Regret.AtLeast, r.Regret.AtMost, r.Bound)
	}
}
