//go:build unix

package mip

import (
	"os/exec"
	"syscall"
)

// runAlone runs a command in a process group of its own and then ends that group, so that a solver
// behind a wrapper script ends too.
func runAlone(cmd *exec.Cmd) error {
	cmd.SysProcAttr = ownGroup()
	if err := cmd.Start(); err != nil {
		return err
	}
	err := cmd.Wait()
	_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // The group is usually empty by now.
	return err
}
