// Command takt finds the best schedule for a list of jobs. Run takt --help.
package main

import (
	"os"

	"github.com/takt/takt/internal/cli"
)

func main() { os.Exit(cli.Main()) }
