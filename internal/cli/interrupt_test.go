//go:build unix

package cli

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestCtrlCPrintsTheBestSchedule(t *testing.T) {
	jobs := filepath.Join(t.TempDir(), "jobs.csv")
	if err := exec.Command("takt", "generate", "--variant=rising", "-n3000", "-p30", "-o", jobs).Run(); err != nil {
		t.Fatal(err)
	}
	// A signal that comes before the solve has begun ends the program, so try later and later.
	for wait := 200 * time.Millisecond; ; wait *= 2 {
		var out bytes.Buffer
		cmd := exec.Command("takt", "solve", jobs, "--preemptive", "--json", "--time-limit=0")
		cmd.Stdout = &out
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(wait)
		if err := cmd.Process.Signal(os.Interrupt); err != nil {
			t.Fatal(err)
		}
		err := cmd.Wait()
		if cmd.ProcessState.Sys().(syscall.WaitStatus).Signaled() && wait < 10*time.Second {
			continue
		}
		if err != nil || !bytes.Contains(out.Bytes(), []byte(`"status": "feasible",`+"\n"+`  "stopped": "interrupted"`)) {
			t.Fatalf("%v: %.400s", err, out.Bytes())
		}
		return
	}
}
