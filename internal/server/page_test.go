package server

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestPage(t *testing.T) {
	chromium := launch(t)
	for name, steps := range map[string]func(tab){
		"upload, edit, solve, download": editAndSolve,
		"stop":                          stopASolve,
		"hostile names":                 hostileNames,
		"columns and keys":              columnsAndKeys,
		"chart":                         hoverAndZoom,
		"drop, dates and preemption":    dropAndRead,
		"empty table":                   startFromNothing,
		"examples":                      solveExamples,
	} {
		t.Run(name, func(t *testing.T) { steps(openTab(t, chromium, testConfig())) })
	}
	t.Run("token", func(t *testing.T) {
		config := testConfig()
		config.Token = "0123456789abcdef"
		b := openTab(t, chromium, config)
		b.await(`location.hash === ''`)
		b.example("furnace.csv")
		b.see("#badge", "Proved optimal")
	})
}

// example opens an example and solves it.
func (b tab) example(file string) {
	b.t.Helper()
	b.click(fmt.Sprintf(`#examples [value=%q]`, file))
	b.see("#name", file)
	b.click("#solve")
}

func editAndSolve(b tab) {
	b.look("start")
	b.upload("empty.csv", "")
	b.see("#open-errors", "empty")
	b.upload("shop.csv", "Job,Hours,Due date\ncut,3,4\nweld,soon,2\n")
	b.see("td.bad", `"soon", which is not a number`)
	b.see("#faults", "with 1 error")
	b.look("error")
	b.click("#solve")
	b.await(fmt.Sprintf(`document.activeElement === $(%q)`, cell(2, 2)))
	b.retype(cell(2, 2), "2")
	b.await(`!$('td.bad')`)
	b.click("#solve")
	b.see("#verdict", "Weighted tardiness 1")

	b.retype(cell(2, 3), "9")
	b.do(chromedp.Reload())
	b.await(fmt.Sprintf(`$(%q)?.value === '9'`, cell(2, 3)))
	b.see("#stale", "changed")
	b.look("stale")
	b.click("#solve")
	b.see("#difference", "down 1 from 1, 2 jobs moved")
	b.see("td.moved", "3 h later")
	b.look("difference")
	for output, text := range map[string]string{"csv": "weld,2,9,3,5", "json": `"value":0`, "svg": "<svg", "xlsx": "PK\x03\x04", "html": "Proved optimal"} {
		if got := b.download(output, "shop-plan."+output); !strings.Contains(got, text) {
			b.t.Errorf("the %s file lacks %q: %.300q", output, text, got)
		}
	}

	b.click("#other")
	b.see("#replaces", "discards your edits to shop.csv")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{filepath.Join(b.downloads, "shop-plan.xlsx")}))
	b.see("#name", "shop-plan.xlsx")
	b.click("#solve")
	b.see("#verdict", "Weighted tardiness 0")
}

func stopASolve(b tab) {
	b.upload("hard.csv", hardJobs())
	b.see("#count", "300 jobs")
	b.retype("#machines", "3")
	b.choose("#time", "600")
	b.click("#solve")
	b.see("#verdict", "so far")
	b.await(`all('#chart .job').length === 300`)
	b.look("solving")
	b.see("#solve", "Stop")
	b.click("#solve")
	b.see("#detail", "The search was stopped")
	b.click("#next")
	b.await(fmt.Sprintf(`$(%q).value === 'J101' && $('td.plan').textContent`, cell(1, 1)))
	if lines := strings.Count(b.download("csv", "hard-plan.csv"), "\n"); lines != 301 {
		b.t.Errorf("the plan has %d lines", lines)
	}
}

func hostileNames(b tab) {
	const image, script = `<img src=x onerror=window.hacked=1>`, `</title></svg><script>window.hacked=1</script>`
	unharmed := func() {
		b.t.Helper()
		b.await(`!window.hacked && !$('main img, main script') && all('script').length === 1`)
	}
	b.upload("<img src=x>.csv", fmt.Sprintf("id,duration,deadline,%s\n%[1]s,2,9,\n%s,2,9,\n=1+1,1,,\n__proto__,1,,\n", image, script))
	b.see("#name", "<img src=x>.csv")
	b.click("#solve")
	b.see("#chart text", "<img")
	b.await(fmt.Sprintf(`$(%q).value === %q && $('[data-job="1"]').ariaLabel.startsWith(%[2]q)`, cell(2, 1), script))
	unharmed()
	if got := b.download("csv", "_img src=x_-plan.csv"); !strings.Contains(got, "\n'=1+1,") {
		b.t.Errorf("a name became a formula: %q", got)
	}

	b.retype(cell(1, 3), "3")
	b.retype(cell(2, 3), "3")
	b.click("#solve")
	b.see("#detail", image)
	b.await(`all('tr.conflict').map(row => row.rowIndex).join() === '1,2'`)
	b.retype(cell(3, 2), "<img src=x>")
	b.see("td.bad", "<img src=x>")
	unharmed()

	b.upload("ranges.csv", fmt.Sprintf("id,min,max\n%s,1,3\n%s,2,4\n", image, script))
	b.see("#name", "ranges.csv")
	b.click("#solve")
	b.see("#order", script)
	b.see("#dominance", "<img")
	unharmed()
}

func columnsAndKeys(b tab) {
	evaluate[string](b, `$('#pasted').value = 'Task\tEffort\nlong\t5\nshort\t1'`)
	b.click("#use-pasted")
	b.see("#errors", `no "duration" column`)
	b.choose("#jobs th:nth-of-type(2) select", "duration")
	b.await(`$('#errors').hidden`)
	b.click(cell(1, 1))
	b.do(chromedp.KeyEvent(kb.ArrowDown+kb.Enter+"new"+kb.Tab+"2"), chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(kb.ModifierCtrl)))
	b.see("#verdict", "Weighted completion time 12")

	b.click("#jobs tbody .remove button")
	b.see("#count", "2 jobs")
	b.click("#undo")
	b.choose("#add-column", "due")
	evaluate[bool](b, `const clipboardData = new DataTransfer(); clipboardData.setData('text/plain', '5\n6\n7\n');
		document.activeElement.dispatchEvent(new ClipboardEvent('paste', {clipboardData}))`)
	b.choose("#objective", "max-lateness")
	b.click("#solve")
	b.see("#verdict", "Maximum lateness 1")
}

func dropAndRead(b tab) {
	evaluate[bool](b, `const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File(['id,hours,release,due\nlong,4,0,2027-01-11 13:00\nrush,1,1,2027-01-11 10:00\n'], 'dates.csv'));
		document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}))`)
	b.see("td.bad", "needs a time to begin; see “The plan begins”")
	b.await(`$('#reading').open`)
	b.look("reading")
	b.choose("#reading [name=origin]", "2027-01-11T08:00")
	b.click("#preemptive")
	b.click("#solve")
	b.see("#verdict", "Weighted tardiness 0")
	b.see("td.plan", "2027-01-11 13:00")
}

func startFromNothing(b tab) {
	b.click("#blank")
	b.retype(cell(1, 1), "only"+kb.Tab+"7")
	b.click("#solve")
	b.see("#verdict", "Weighted completion time 7")
}

func hoverAndZoom(b tab) {
	b.example("furnace.csv")
	b.await(`all('#chart .job').length === 8`)
	b.choose("#rows", "machine")
	b.await(`!$('#chart circle')`)
	x, y := b.middle(`[data-job="2"]`)
	b.do(chromedp.MouseEvent("mouseMoved", x, y))
	b.see("#tip", "Bearing rings")
	b.do(chromedp.MouseClickXY(x, y))
	b.await(`document.activeElement.value === 'Bearing rings'`)
	x, y = b.middle(`[data-job="2"]`)
	b.do(chromedp.MouseEvent("mousePressed", x, y, chromedp.ButtonLeft), chromedp.MouseEvent("mouseMoved", x+30, y, chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseReleased", x+30, y, chromedp.ButtonLeft))
	b.await(`all('#chart .job').map(job => job.dataset.job).join() === '2'`)
	b.do(chromedp.KeyEvent("0"))
	b.await(`all('#chart .job').length === 8`)
}

func solveExamples(b tab) {
	for _, file := range evaluate[[]string](b, `all('#examples button').map(button => button.value)`) {
		b.example(file)
		b.see("#badge", "Proved optimal")
		b.await(`all('#result svg').some(svg => svg.checkVisibility())`)
		b.look(strings.Split(file, ".")[0])
		if file == "two-lines.csv" {
			b.retype(cell(5, 5), "9")
			b.click("#solve")
			b.see("#badge", "Infeasible")
			b.await(`$('tr.conflict') && all('#chart .job').length === all('tr.conflict').length`)
			b.look("infeasible")
		}
		b.click("#other")
	}
}
