package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"runtime/debug"
	"strings"
)

// policy lets the page load its own files and call its own server, and nothing else.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// IsLoopback reports whether a host's name or address can only mean this computer.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}

// ServeHTTP turns away the requests that other web sites make a browser send, and routes the rest.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", policy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")
	switch origin := r.Header.Get("Origin"); {
	// A site can point its own name at this computer. With a token it gains nothing by that, and the
	// server cannot know all the names by which its users reach it.
	case s.config.Token == "" && !IsLoopback((&url.URL{Host: r.Host}).Hostname()):
		writeError(w, refuse(http.StatusForbidden, "the Host %.60q is not this computer; use localhost or 127.0.0.1", r.Host))
	case origin != "" && !strings.EqualFold(origin, "http://"+r.Host) && !strings.EqualFold(origin, "https://"+r.Host):
		writeError(w, refuse(http.StatusForbidden, "the Origin %.60q is another site", origin))
	default:
		s.routes.ServeHTTP(w, r)
	}
}

// A route answers a request. It returns an error only if it has written nothing.
type route func(http.ResponseWriter, *http.Request) error

// api checks the token and the method, limits the body, and answers errors and panics in JSON.
func (s *Server) api(next route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var err error
		switch {
		case !s.authorized(r):
			w.Header().Set("WWW-Authenticate", "Bearer")
			err = refuse(http.StatusUnauthorized, `this server needs its token: open the whole address that takt serve printed, or send "Authorization: Bearer TOKEN"`)
		case r.Method != http.MethodPost:
			w.Header().Set("Allow", http.MethodPost)
			err = refuse(http.StatusMethodNotAllowed, "the API takes only POST")
		default:
			r.Body = http.MaxBytesReader(w, r.Body, s.config.MaxBody)
			err = s.survive(func() error { return next(w, r) })
		}
		if err != nil {
			writeError(w, err)
		}
	})
}

func (s *Server) authorized(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	given, wanted := sha256.Sum256([]byte(token)), sha256.Sum256([]byte(s.config.Token))
	return s.config.Token == "" || strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(given[:], wanted[:]) == 1
}

// counted limits how many requests hold their bodies and tables in memory at once.
func (s *Server) counted(next route) route {
	return func(w http.ResponseWriter, r *http.Request) error {
		select {
		case s.requests <- struct{}{}:
			defer func() { <-s.requests }()
			return next(w, r)
		default:
			return refuse(http.StatusServiceUnavailable, "the server is busy; try again in a moment")
		}
	}
}

// survive turns a panic into an error, and logs it.
func (s *Server) survive(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.log.Printf("panic: %v\n%s", cause, debug.Stack())
			err = refuse(http.StatusInternalServerError, "takt failed on this request, which is a bug; the server's log has the details")
		}
	}()
	return work()
}
