package cli

import (
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
)

func TestServeNeedsATokenBeyondLoopback(t *testing.T) {
	t.Setenv("TAKT_TOKEN", "")
	ended, end := context.WithCancel(t.Context())
	end()
	for args, want := range map[string]string{
		"--host=0.0.0.0": "needs --token", "--host=": "needs --token", "--token=short": "at least 16",
	} {
		cmd := serveCommand()
		cmd.SetArgs([]string{"--port=0", args})
		cmd.SetOut(io.Discard)
		cmd.SetErr(io.Discard)
		err := cmd.ExecuteContext(ended)
		if e, _ := errors.AsType[exit](err); e.code != exitUsage || !strings.Contains(e.Error(), want) {
			t.Errorf("%s: got %v, want bad usage with %q", args, err, want)
		}
	}
}

func TestPageAddressKeepsTheTokenInTheFragment(t *testing.T) {
	if got, want := pageAddress(&net.TCPAddr{IP: net.IPv6loopback, Port: 80}, "a&b"), "http://[::1]:80/#token=a%26b"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
