// Package server is the web page of takt serve, and the HTTP API behind it.
//
// It keeps nothing between requests but the running solves: each request carries its jobs. It reads
// no files and starts no programs.
package server

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"io"
	"io/fs"
	"log"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/examples"
)

//go:embed page
var page embed.FS

const (
	// spareRequests is how many requests may be at work beside the solves.
	spareRequests = 8
	// patience is how long a client may take to send a request, or to take one piece of an answer.
	patience = time.Minute
	// grace is how long a shutdown waits for the last answers.
	grace = 10 * time.Second
)

// Config sets a server's limits.
type Config struct {
	Token       string        // if not empty, the API asks for it
	MaxSolves   int           // at once; at least 1
	MaxBody     int64         // bytes in a request
	MaxTime     time.Duration // for one solve; 0 means none
	MemoryLimit int64         // for one solve, as in takt.Options
	Threads     int           // for one solve, as in takt.Options
	Log         io.Writer     // for failures of the server itself; may be nil
}

// A Server answers the page's requests.
type Server struct {
	config   Config
	log      *log.Logger
	routes   *http.ServeMux
	requests chan struct{} // holds one element for each request at work
	running  registry
	solver   func(context.Context, takt.Problem, takt.Options) (*takt.Result, error)
}

// New returns a server with the given limits.
func New(config Config) *Server {
	s := &Server{
		config: config, log: log.New(cmp.Or(config.Log, io.Discard), "takt: ", 0), routes: http.NewServeMux(),
		requests: make(chan struct{}, config.MaxSolves+spareRequests),
		running:  registry{most: config.MaxSolves, stops: map[string]context.CancelFunc{}},
		solver:   takt.Solve,
	}
	s.routes.Handle("/v1/read", s.api(s.counted(s.read)))
	s.routes.Handle("/v1/solve", s.api(s.counted(s.solve)))
	s.routes.Handle("/v1/uncertain", s.api(s.counted(s.uncertain)))
	s.routes.Handle("/v1/render", s.api(s.counted(s.render)))
	s.routes.Handle("/v1/stop", s.api(s.stop)) // It must get through when the server is full.
	s.routes.Handle("/v1/", s.api(func(_ http.ResponseWriter, r *http.Request) error {
		return refuse(http.StatusNotFound, "there is no route %.60q", r.URL.Path)
	}))
	files, _ := fs.Sub(page, "page") // The name is valid.
	s.routes.Handle("/examples/", http.StripPrefix("/examples", http.FileServerFS(examples.Files)))
	s.routes.Handle("/", http.FileServerFS(files))
	return s
}

// Serve answers requests until the context ends. Then the running solves end with their best
// schedules, and Serve returns once those are sent.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	var silent sync.Map // Browsers open spare connections, for which Shutdown would wait.
	web := &http.Server{
		Handler: s, ErrorLog: s.log, MaxHeaderBytes: 64 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: patience, WriteTimeout: 2 * patience, IdleTimeout: 2 * patience,
		ConnState: func(conn net.Conn, state http.ConnState) {
			if state == http.StateNew {
				silent.Store(conn, nil)
			} else {
				silent.Delete(conn)
			}
		},
	}
	web.RegisterOnShutdown(func() {
		for conn := range silent.Range {
			_ = conn.(net.Conn).Close()
		}
	})
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	s.running.close()
	last, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer cancel()
	if web.Shutdown(last) != nil {
		s.log.Print("some clients did not take their answers in time")
		return errors.Join(err, web.Close())
	}
	return err
}
