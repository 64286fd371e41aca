package cli

import (
	"cmp"
	"fmt"
	"net"
	"net/url"
	"os"
	"runtime/debug"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/takt/takt/internal/server"
)

// leastTokenLength keeps a token from being guessed.
const leastTokenLength = 16

type serveFlags struct {
	host   string
	port   int
	config server.Config
}

func serveCommand() *cobra.Command {
	f := &serveFlags{}
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Edit and solve job lists on a local web page",
		Long: `Serve a web page on which to edit jobs, solve, and see the schedule, and the HTTP API behind it.

Only this computer can reach it, unless --host says otherwise. That needs a token, from --token or
TAKT_TOKEN. The limits hold for each solve.

Ctrl-C ends the running solves with their best schedules, and then the server.`,
		Example: `  takt serve
  takt serve --port 0
  TAKT_TOKEN=$(openssl rand -hex 16) takt serve --host 0.0.0.0`,
		Args: cobra.NoArgs,
		RunE: action(f.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.host, "host", "127.0.0.1", "`address` to listen on")
	flags.Var(parsed(&f.port, "number", "8258", between(0, 65535)), "port", "port to listen on; 0 for any free one")
	flags.StringVar(&f.config.Token, "token", "", "`secret` that clients must send (default $TAKT_TOKEN)")
	flags.Var(parsed(&f.config.MaxSolves, "count", "2", between(1, 1024)), "max-solves", "solves that may run at once")
	flags.Var(parsed(&f.config.MaxBody, "size", "32MiB", parseBytes), "max-body", "largest request")
	flags.Var(parsed(&f.config.MaxTime, "time", "10m", parseTimeLimit), "max-time", "longest solve; 0 for no limit")
	flags.Var(parsed(&f.config.MemoryLimit, "size", "2GiB", parseBytes), "memory-limit", "memory for each solve")
	flags.Var(parsed(&f.config.Threads, "count", "", between(0, 1<<16)), "threads", "cores for each solve (default all)")
	return cmd
}

func (f *serveFlags) run(cmd *cobra.Command, _ []string) error {
	token := cmp.Or(f.config.Token, os.Getenv("TAKT_TOKEN"))
	switch {
	case token == "" && !server.IsLoopback(f.host):
		return usageErrorf("other computers could reach --host %q, so it needs --token or TAKT_TOKEN", f.host)
	case token != "" && len(token) < leastTokenLength:
		return usageErrorf("the token must have at least %d characters", leastTokenLength)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(f.host, strconv.Itoa(f.port)))
	if err != nil {
		return fmt.Errorf("takt: %w; choose another --port or --host", err)
	}
	f.config.Token, f.config.Log = token, os.Stderr
	debug.SetMemoryLimit(max(256<<20, min(f.config.MemoryLimit, 1<<50)*int64(f.config.MaxSolves)))
	ctx, release := interruptible(cmd.Context())
	defer release()
	fmt.Println(pageAddress(listener.Addr().(*net.TCPAddr), token))
	fmt.Fprintln(os.Stderr, "Open that address in a browser. Ctrl-C ends the server.")
	return server.New(f.config).Serve(ctx, listener)
}

// pageAddress puts the token in the fragment, which browsers send to nobody.
func pageAddress(at *net.TCPAddr, token string) string {
	host := at.IP.String()
	if at.IP.IsUnspecified() {
		name, _ := os.Hostname()
		host = cmp.Or(name, "localhost")
	}
	address := "http://" + net.JoinHostPort(host, strconv.Itoa(at.Port)) + "/"
	if token != "" {
		address += "#token=" + url.QueryEscape(token)
	}
	return address
}
