package chart

import (
	"encoding/xml"
	"errors"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/mattn/go-runewidth"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/outlook"
	"github.com/takt/takt/uncertain"
)

var names = []string{"cut", `<script>"&'`, "日本語の仕事です", "e\u0301tude 👩‍🔧", "\x1b[31m\x00", "bad\xff\uffff", strings.Repeat("long ", 30), "\u200b"}

// parse returns the jobs that a well-formed picture shows.
func parse(t *testing.T, svg string) (jobs map[string]bool) {
	t.Helper()
	jobs = map[string]bool{}
	if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") || strings.Contains(svg, "%!") || strings.Contains(svg, `width="-`) {
		t.Fatalf("a number is broken: %s", svg)
	}
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return jobs
		} else if err != nil {
			t.Fatalf("%v in %s", err, svg)
		}
		if token, ok := token.(xml.StartElement); ok {
			if !slices.Contains([]string{"svg", "g", "rect", "path", "circle", "text", "title"}, token.Name.Local) {
				t.Fatalf("the picture has a %s", token.Name.Local)
			}
			for _, a := range token.Attr {
				if a.Name.Local == "data-job" {
					jobs[a.Value] = true
				}
			}
		}
	}
}

func randomProblem(random *rand.Rand) takt.Problem {
	p, scale := takt.Problem{Machines: 1 + random.IntN(3)}, []int64{1, 1000, 1e12}[random.IntN(3)]
	p.Preemptive, p.Units.TimeDecimals = p.Machines == 1 && random.IntN(2) == 0, random.IntN(4)
	if random.IntN(2) == 0 {
		p.Units.Unit, p.Units.Origin = time.Hour, time.Date(2027, 3, 27, 6, 30, 0, 0, time.UTC)
	}
	for _, k := range random.Perm(len(names))[:1+random.IntN(6)] {
		job := takt.Job{ID: names[k], Duration: scale * random.Int64N(5), Release: scale * random.Int64N(4), Due: takt.At(scale * (random.Int64N(12) - 2))}
		if random.IntN(4) == 0 {
			job.Deadline = takt.At(scale * random.Int64N(12))
		}
		p.Jobs = append(p.Jobs, job)
	}
	return p
}

func TestEveryChartShowsEveryJobAndFits(t *testing.T) {
	random, colours := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile("\x1b\\[(0|48;5;[0-9;]+)m")
	for range 400 {
		p := randomProblem(random)
		r, err := takt.Solve(t.Context(), p, takt.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, rows := range []string{"job", "machine"} {
			var svg strings.Builder
			if err := Gantt(&svg, p, r, Options{Rows: rows, Wrap: true}); err != nil {
				t.Fatal(err)
			}
			if jobs := parse(t, svg.String()); len(jobs) != len(r.Jobs)+len(r.Conflict) {
				t.Fatalf("%d jobs are shown of %+v", len(jobs), r)
			}
			o := Options{Rows: rows, Width: 30 + random.IntN(100)}
			plain := Text(p, r, o, false)
			if trimmed := regexp.MustCompile(` +\n`); trimmed.ReplaceAllString(colours.ReplaceAllString(Text(p, r, o, true), ""), "\n") != plain || strings.Contains(plain, "\x1b") {
				t.Fatalf("colour changes the text of\n%s", plain)
			}
			for line := range strings.Lines(plain) {
				if runewidth.StringWidth(line) > o.Width {
					t.Fatalf("%q is wider than %d", line, o.Width)
				}
			}
		}
	}
}

func solved(t *testing.T, p takt.Problem) *takt.Result {
	t.Helper()
	r, err := takt.Solve(t.Context(), p, takt.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTextOfAnInterruptedLateJob(t *testing.T) {
	p := takt.Problem{Preemptive: true, Jobs: []takt.Job{
		{ID: "日本", Duration: 4, Due: takt.At(5), Weight: 1}, {ID: "rush", Duration: 2, Release: 2, Due: takt.At(4), Weight: 9},
	}}
	for rows, want := range map[string]string{
		"job":     "日本  ==========..........=====#####\nrush            ==========>\n",
		"machine": "Machine 1  |日本###|rush====|日本###\n",
	} {
		if got := Text(p, solved(t, p), Options{Width: 38, Rows: rows}, false); !strings.HasPrefix(got, want) {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestAChainAtFaultOverrunsItsDeadline(t *testing.T) {
	p := takt.Problem{Jobs: []takt.Job{{ID: "a", Duration: 3}, {ID: "b", Duration: 3, After: []string{"a"}, Deadline: takt.At(5)}}}
	if l := newLayout(p, solved(t, p), Options{}, 0); len(l.rows) != 2 || l.rows[1].bars[0] != (bar{1, 3, 6}) {
		t.Error(l.rows)
	}
}

func TestLongListsWrapAndZoom(t *testing.T) {
	var p takt.Problem
	for j := range 2000 {
		p.Jobs = append(p.Jobs, takt.Job{ID: "j" + strconv.Itoa(j), Duration: 10})
	}
	var wrapped, zoomed strings.Builder
	r := solved(t, p)
	if err := errors.Join(Gantt(&wrapped, p, r, Options{Wrap: true}), Gantt(&zoomed, p, r, Options{From: 0.5, To: 0.505})); err != nil {
		t.Fatal(err)
	}
	if lines := strings.Count(wrapped.String(), "Machine 1"); lines < 40 {
		t.Errorf("2,000 jobs are drawn in %d lines", lines)
	}
	if jobs := parse(t, zoomed.String()); len(jobs) != 10 {
		t.Errorf("a 200th of the axis shows %d jobs", len(jobs))
	}
}

func TestDateTicksFollowTheClocks(t *testing.T) {
	zone, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Skip(err)
	}
	u := takt.Units{Unit: time.Hour, Origin: time.Date(2027, 3, 27, 12, 0, 0, 0, zone)}
	want := []tick{{0.12, "Sun 28 Mar"}, {0.35, "Mon 29 Mar"}, {0.59, "Tue 30 Mar"}, {0.83, "Wed 31 Mar"}}
	if got := timeTicks(u, span{0, 100}, 60); !slices.Equal(got, want) {
		t.Error(got)
	}
}

func TestIntervalsAndDominanceShowEveryJob(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		var p uncertain.Problem
		for _, name := range names[:1+random.IntN(len(names))] {
			least, weight := random.Int64N(4), random.Int64N(4)
			p.Jobs = append(p.Jobs, uncertain.Job{ID: name, Min: least, Max: least + random.Int64N(3), Weight: weight, Weightless: weight == 0})
		}
		o, err := outlook.New(t.Context(), p, outlook.Request{OnlyCertain: true})
		var svg strings.Builder
		if err != nil || Outlook(&svg, o) != nil {
			t.Fatal(err)
		}
		parse(t, svg.String())
		if boxes, arrows := strings.Count(svg.String(), "<title>"), strings.Count(svg.String(), "l-4 -7h8z"); boxes != 2*len(p.Jobs) || int64(arrows) != o.DominanceCount() {
			t.Fatalf("%d boxes and %d arrows for %+v", boxes, arrows, p)
		}
	}
}
