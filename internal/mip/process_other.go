//go:build !unix

package mip

import "os/exec"

// runAlone runs a command. Its context ends the process, but not any that it has started.
func runAlone(cmd *exec.Cmd) error { return cmd.Run() }
