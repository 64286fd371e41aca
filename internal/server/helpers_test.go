package server

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/takt/takt"
)

// twoJobs is best as weld, cut, with a tardiness of 1.
const twoJobs = `"jobs": [{"id": "cut", "duration": 3, "due": 4}, {"id": "weld", "duration": 2, "due": 2}]`

// hardJobs returns a list in CSV that takes far longer to prove than any test runs.
func hardJobs() string {
	rng, text := rand.New(rand.NewPCG(1, 2)), "id,duration,release,due,weight\n"
	for j := range 300 {
		duration, release := 1+rng.IntN(1000), rng.IntN(30_000)
		text += fmt.Sprintf("J%d,%d,%d,%d,%d\n", j+1, duration, release, release+duration+rng.IntN(9000), 1+rng.IntN(10))
	}
	return text
}

func fileField(text string) string {
	encoded, _ := json.Marshal([]byte(text))
	return `"file": ` + string(encoded)
}

func testConfig() Config {
	return Config{MaxSolves: 1, MaxBody: 1 << 20, MaxTime: time.Hour, MemoryLimit: 256 << 20, Threads: 1}
}

// A client talks to a server of the test's own.
type client struct {
	t   *testing.T
	url string
}

func start(t *testing.T, s *Server) client {
	web := httptest.NewServer(s)
	t.Cleanup(web.Close)
	return client{t, web.URL}
}

// send takes headers as names and values in turn.
func (c client) send(ctx context.Context, method, path, body string, headers ...string) *http.Response {
	c.t.Helper()
	request, err := http.NewRequestWithContext(ctx, method, c.url+path, strings.NewReader(body))
	if err != nil {
		c.t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		if request.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			request.Host = headers[i+1]
		}
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		c.t.Fatal(err)
	}
	c.t.Cleanup(func() { _ = response.Body.Close() })
	return response
}

// post returns the answer's body, which must come with the status and hold the text.
func (c client) post(route, body string, status int, text string, headers ...string) string {
	c.t.Helper()
	response := c.send(c.t.Context(), http.MethodPost, "/v1/"+route, body, headers...)
	answer, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != status || !strings.Contains(string(answer), text) {
		c.t.Errorf("%s %.200s %q:\ngot %d %.600s (%v)\nwant %d with %s", route, body, headers, response.StatusCode, answer, err, status, text)
	}
	return string(answer)
}

// stream begins a solve. The function skips to the next event of a name, and returns what it holds.
func (c client) stream(ctx context.Context, body string) func(name string) string {
	lines := bufio.NewReader(c.send(ctx, http.MethodPost, "/v1/solve", body, "Accept", streamType).Body)
	return func(name string) string {
		c.t.Helper()
		for {
			var event map[string]json.RawMessage
			line, err := lines.ReadBytes('\n')
			if err != nil || json.Unmarshal(line, &event) != nil || len(event) != 1 {
				c.t.Fatalf("waiting for %q, got %.200q (%v)", name, line, err)
			}
			if value, ok := event[name]; ok {
				return string(value)
			}
		}
	}
}

// endless makes solves wait to be cancelled. The channel tells when one begins, and when it is cancelled.
func endless(s *Server) <-chan string {
	news := make(chan string, 100)
	s.solver = func(ctx context.Context, p takt.Problem, _ takt.Options) (*takt.Result, error) {
		news <- "began"
		<-ctx.Done()
		news <- "cancelled"
		return takt.Solve(context.WithoutCancel(ctx), p, takt.Options{})
	}
	return news
}
