//go:build unix

package cli

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// shownCommands returns the takt, sbatch and curl commands in a page's code blocks.
func shownCommands(page string) (commands []string) {
	command, fenced, unfinished := regexp.MustCompile(`^(takt|sbatch|curl|go run \./cmd/takt) `), false, false
	for line := range strings.Lines(page) {
		code, indented := strings.CutPrefix(strings.TrimRight(line, "\n"), "    ")
		switch {
		case strings.HasPrefix(line, "```"):
			fenced = !fenced
			continue
		case unfinished:
			commands[len(commands)-1] += "\n" + code
		case (fenced || indented) && command.MatchString(code):
			commands = append(commands, strings.Replace(code, "go run ./cmd/takt", "takt", 1))
		default:
			continue
		}
		text, _, _ := strings.Cut(commands[len(commands)-1], " #")
		unfinished = strings.HasSuffix(text, `\`) || strings.Count(text, "'")%2 == 1
	}
	return commands
}

// serveOnAnyPort starts the server and returns its address.
func serveOnAnyPort(t *testing.T, command string) string {
	server := exec.CommandContext(t.Context(), "takt", append(strings.Fields(command)[1:], "--port=0")...)
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() })
	address, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatalf("%s prints no address: %v", command, err)
	}
	return strings.TrimSpace(address)
}

// Each page's commands run in order, in a folder that holds the examples and the test data.
func TestCommandsInTheDocs(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	total := 0
	for _, page := range append(pages, "../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		commands := shownCommands(string(text))
		total += len(commands)
		t.Run(filepath.Base(page), func(t *testing.T) { runShown(t, commands) })
	}
	if total < 12 {
		t.Errorf("only %d commands were found", total)
	}
}

func runShown(t *testing.T, commands []string) {
	const shownAddress = "http://127.0.0.1:8258/"
	dir, address := t.TempDir(), ""
	for _, folder := range []string{"examples", "testdata"} {
		if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS("../../"+folder)); err != nil {
			t.Fatal(err)
		}
	}
	for _, command := range commands {
		needed := "takt"
		switch command, _, _ = strings.Cut(command, " #"); {
		case strings.HasPrefix(command, "takt serve"):
			address = serveOnAnyPort(t, command)
			continue
		case strings.HasPrefix(command, "curl"):
			if address == "" || !strings.Contains(command, shownAddress) {
				t.Fatalf("%s: it must follow takt serve, and use its address", command)
			}
			needed, command = "curl", strings.Replace(command, shownAddress, address, 1)+" --fail --noproxy '*'"
		case strings.HasPrefix(command, "sbatch "): // The array's tasks run in turn, as Slurm would start them.
			command = `export SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=8 SLURM_ARRAY_TASK_COUNT=8 SLURM_ARRAY_TASK_STEP=1
				for i in 1 2 3 4 5 6 7 8; do SLURM_ARRAY_TASK_ID=$i sh ` + command[len("sbatch "):] + ` || exit; done`
		case strings.Contains(command, "--method mip") || strings.Contains(command, "--method cuts"):
			needed = "highs"
		}
		if _, err := exec.LookPath(needed); err != nil {
			t.Logf("skipped without %s: %s", needed, command)
			continue
		}
		shell := exec.CommandContext(t.Context(), "sh", "-c", command)
		shell.Dir = dir
		if out, err := shell.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", command, err, out)
		}
	}
}
