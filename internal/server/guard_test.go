package server

import (
	"context"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/takt/takt"
)

const solvable = "{" + twoJobs + "}"

func TestHostAndOrigin(t *testing.T) {
	c := start(t, New(testConfig()))
	for _, host := range []string{"localhost", "LOCALHOST:80", "127.0.0.1:8258", "[::1]:8258"} {
		c.post("solve", solvable, 200, "optimal", "Host", host, "Origin", "http://"+host)
	}
	for _, host := range []string{"other.example", "localhost.other.example", "127.0.0.1.other.example:80"} {
		c.post("solve", solvable, 403, "Host", "Host", host, "Origin", "http://"+host)
		if got := c.send(t.Context(), "GET", "/", "", "Host", host).StatusCode; got != 403 {
			t.Errorf("the page has status %d for the Host %s", got, host)
		}
	}
	for _, origin := range []string{"null", "http://other.example", "http://127.0.0.1:1", c.url + ".other.example"} {
		c.post("solve", solvable, 403, "Origin", "Origin", origin)
	}
}

func TestToken(t *testing.T) {
	config := testConfig()
	config.Token = "0123456789abcdef"
	c := start(t, New(config))
	for _, route := range []string{"read", "solve", "uncertain", "render", "stop"} {
		for _, given := range []string{"", "Bearer", "Bearer 0123456789abcde", "Basic " + config.Token} {
			c.post(route, solvable, 401, "token", "Authorization", given)
		}
	}
	c.post("solve", solvable, 200, "optimal", "Authorization", "Bearer "+config.Token, "Host", "planning.example")
	c.post("solve", solvable, 403, "Origin", "Authorization", "Bearer "+config.Token, "Origin", "http://other.example")
}

func TestPageHeaders(t *testing.T) {
	c := start(t, New(testConfig()))
	for path, status := range map[string]int{"/": 200, "/main.js": 200, "/examples/week.csv": 200, "/examples/embed.go": 404, "/v1/solve": 405} {
		response := c.send(t.Context(), "GET", path, "")
		if response.StatusCode != status || !strings.HasPrefix(response.Header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s: status %d, headers %v", path, response.StatusCode, response.Header)
		}
	}
}

func TestBodyLimit(t *testing.T) {
	config := testConfig()
	config.MaxBody = int64(len(solvable))
	c := start(t, New(config))
	c.post("solve", solvable, 200, "optimal")
	c.post("solve", solvable+" ", 413, "--max-body")
}

func TestLimitsReachTheSolver(t *testing.T) {
	s, given := New(testConfig()), make(chan takt.Options, 1)
	s.solver = func(ctx context.Context, p takt.Problem, o takt.Options) (*takt.Result, error) {
		given <- o
		return takt.Solve(ctx, p, o)
	}
	c := start(t, s)
	for asked, want := range map[string]time.Duration{"null": time.Minute, "0": time.Hour, "1e300": time.Hour, "90.5": 90500 * time.Millisecond} {
		c.post("solve", `{`+twoJobs+`, "time_limit": `+asked+`}`, 200, "optimal")
		if o := <-given; o.TimeLimit != want || o.MemoryLimit != 256<<20 || o.Threads != 1 {
			t.Errorf("time_limit %s gave %+v", asked, o)
		}
	}
}

func TestTimeCapEndsASolve(t *testing.T) {
	config := testConfig()
	config.MaxTime = time.Millisecond
	start(t, New(config)).post("solve", `{`+fileField(hardJobs())+`, "machines": 3, "time_limit": 0}`, 200, `"stopped": "time-limit"`)
}

func TestOverload(t *testing.T) {
	s := New(testConfig())
	endless(s)
	c := start(t, s)
	next := c.stream(t.Context(), solvable)
	id := next("id")
	if r := c.send(t.Context(), "POST", "/v1/solve", solvable); r.StatusCode != 429 || r.Header.Get("Retry-After") == "" {
		t.Errorf("a second solve got status %d, headers %v", r.StatusCode, r.Header)
	}
	c.post("read", solvable, 200, "cut")
	for range spareRequests {
		s.requests <- struct{}{}
	}
	c.post("read", solvable, 503, "busy")
	c.post("stop", `{"id": `+id+`}`, 204, "")
	next("result")
	c.post("stop", `{"id": `+id+`}`, 404, "no solve")
}

func TestLeavingCancels(t *testing.T) {
	for _, accept := range []string{"application/json", streamType} {
		s := New(testConfig())
		news, c := endless(s), start(t, s)
		ctx, leave := context.WithCancel(t.Context())
		request, _ := http.NewRequestWithContext(ctx, "POST", c.url+"/v1/solve", strings.NewReader(solvable))
		request.Header.Set("Accept", accept)
		go func() {
			if response, err := http.DefaultClient.Do(request); err == nil {
				<-ctx.Done()
				_ = response.Body.Close()
			}
		}()
		<-news
		leave()
		select {
		case <-news:
		case <-time.After(time.Minute):
			s.running.close()
			t.Errorf("%s: the solve outlived its client", accept)
		}
	}
}

func TestPanic(t *testing.T) {
	var log strings.Builder
	config := testConfig()
	config.Log = &log
	s := New(config)
	s.solver = func(ctx context.Context, p takt.Problem, o takt.Options) (*takt.Result, error) {
		if p.Preemptive {
			panic("out of order")
		}
		return takt.Solve(ctx, p, o)
	}
	c, fatal := start(t, s), `{`+twoJobs+`, "preemptive": true}`
	c.post("solve", fatal, 500, "a bug")
	if got := c.stream(t.Context(), fatal)("errors"); !strings.Contains(got, "a bug") {
		t.Errorf("the stream ended with %s", got)
	}
	c.post("solve", solvable, 200, "optimal")
	if strings.Count(log.String(), "panic: out of order") != 2 {
		t.Errorf("the log is %q", log.String())
	}
}

func TestShutdown(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s, ended := New(testConfig()), make(chan error)
	endless(s)
	ctx, shutDown := context.WithCancel(t.Context())
	go func() { ended <- s.Serve(ctx, listener) }()
	next := client{t, "http://" + listener.Addr().String()}.stream(t.Context(), solvable)
	next("id")
	shutDown()
	if got := next("result"); !strings.Contains(got, `"weld"`) {
		t.Errorf("the last answer is %s", got)
	}
	if err := <-ended; err != nil {
		t.Error(err)
	}
	start(t, s).post("solve", solvable, 503, "shutting down")
}
