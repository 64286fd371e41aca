package jobfile_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/takt/takt/jobfile"
)

func read(t *testing.T, content string, o jobfile.Options) *jobfile.File {
	t.Helper()
	f, err := jobfile.Read("jobs", strings.NewReader(content), o)
	if err != nil {
		t.Fatalf("%q: %v", content, err)
	}
	return f
}

// summary lists the jobs as "id:duration", each with the other times that it has.
func summary(f *jobfile.File) string {
	var all []string
	u := f.Problem.Units
	for _, job := range f.Problem.Jobs {
		text := job.ID + ":" + u.Time(job.Duration)
		if job.Release != 0 {
			text += " r" + u.Time(job.Release)
		}
		if due, ok := job.Due.Get(); ok {
			text += " d" + u.Time(due)
		}
		if len(job.After) > 0 {
			text += fmt.Sprint(" after", job.After)
		}
		all = append(all, text)
	}
	return strings.TrimSpace(strings.Join(all, ", ") + " " + u.UnitName())
}

func encode(codec encoding.Encoding, text string) string {
	encoded, _ := codec.NewEncoder().String(text)
	return encoded
}

func zone(t *testing.T, name string) *time.Location {
	t.Helper()
	location, err := time.LoadLocation(name)
	if err != nil {
		t.Skip(err)
	}
	return location
}

func TestEverySpellingGivesTheSameJobs(t *testing.T) {
	const clean = "id,duration,due\n007,1.5,2\n7,3,4.25\n"
	for name, content := range map[string]string{
		"clean":          clean,
		"CR LF":          strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(clean, "\n", "\r"),
		"BOM":            "\xef\xbb\xbf" + clean,
		"UTF-16":         encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"UTF-16, no BOM": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"tabs":           strings.ReplaceAll(clean, ",", "\t"),
		"semicolons":     "id;duration;due\n007;1,5;2\n7;3;4,25\n",
		"sep line":       "sep=;\nid;duration;due\n007;1.5;2\n7;3;4.25\n",
		"title and gaps": "Week 12, press shop\n\n,Job ,, Processing Time,DUE DATE,\n,007,, 1.5 ,2,\n,,,,,\n,7,,3,4.25,\n",
		"symbols":        "j,p_j,d_j\n007,1.5,2\n7,3,4.25\n",
		"Russian":        encode(charmap.Windows1251, "Заказ;Длительность;Директивный срок\n007;1,5;2\n7;3;4,25\n"),
		"total":          clean + "Total,4.5,\n",
		"bare total":     clean + ",4.5,\n",
		"second header":  "id,duration,due\n007,1.5,2\nid,duration,due\n7,3,4.25\n",
		"guarded ids":    "id,duration,due\n\"=\"\"007\"\"\",1.5,2\n7,3,4.25\n",
		"noise":          "id,duration,due\n007,1.5000000000000002,2\n7,2.9999999999999996,4.25\n",
		"JSON list":      `[{"id": "007", "duration": 1.5, "due": 2}, {"id": 7, "duration": "3", "due": 425e-2}]`,
		"JSON object":    `{"version": 1, "jobs": [{"Job": "007", "p": 1.5, "d": 2, "release": null}, {"Job": "7", "p": 3, "d": 4.25}]}`,
	} {
		if got := summary(read(t, content, jobfile.Options{})); got != "007:1.5 d2, 7:3 d4.25" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

type options = jobfile.Options

func TestReadings(t *testing.T) {
	for _, c := range []struct {
		content string
		options
		want, note string
	}{
		{encode(charmap.Windows1252, "id,p\nGehäuse,1"), options{}, "Gehäuse:1", "windows-1252"},
		{encode(charmap.Windows1251, "id,p\nAб,1"), options{Encoding: "windows-1251"}, "Aб:1", ""},
		{"id,p\n5\" pipe,1", options{}, "5\" pipe:1", ""},
		{"id,p\nTotal rebuild,2\nSum,3", options{}, "Total rebuild:2, Sum:3", ""},
		{"p\n1\n2\n3\n4\n10", options{}, "1:1, 2:2, 3:3, 4:4, 5:10", "sum of all above"},
		{"p,Ship by\n1,5", options{Columns: map[string]string{"due": "ship by"}}, "1:1 d5", `"Ship by" as due`},
		{"p,due\n1,5", options{Columns: map[string]string{"due": ""}}, "1:1", `"due" is not used`},
		{"p,priority\n1,5", options{}, "1:1", "1 may be the highest"},
		{"p,setup\n1,5", options{}, "1:1", "no setup times"},
		{"id,p,depends on\na,1,\nb,1,-\nc,1,\"a, b\"", options{}, "a:1, b:1, c:1 after[a b]", ""},
		{"p;d\n1.234,5;1 000\n1,234;2.000", options{}, "1:1234.5 d1000, 2:1.234 d2000", ""},
		{"p,d\n\"1,234.5\",\"1,000\"", options{}, "1:1234.5 d1000", ""},
		{"p;d\n1,234;1", options{Decimal: "point"}, "1:1234 d1", ""},
		{"p\n0.30000000000000004", options{}, "1:0.3", "was read as 0.3"},
		{"p\n0.333333333333333", options{}, "1:0.333333", "rounded"},
		{"p\n1h30m\n1:30\n90 min\n1.5 hours", options{}, "1:1.5, 2:1.5, 3:1.5, 4:1.5 hours", ""},
		{"hours\n20 min\n1", options{}, "1:20, 2:60 minutes", "results are in minutes"},
		{"Duration (min),Due (h)\n30,2", options{}, "1:30 d120 minutes", ""},
		{"p,r,d\n2,2026-12-30 08:00,2026-12-31", options{Unit: time.Hour}, "1:2 d40 hours", "begins at the first release"},
		{"hours,d\n2,31.12.2026 06:00\n2,02.01.2027", options{Origin: "2026-12-31"}, "1:2 d6, 2:2 d72 hours", ""},
		{"hours,d\n2,12/31/2026 6:00 PM\n2,01/02/2027", options{Origin: "2026-12-31"}, "1:2 d18, 2:2 d72 hours", ""},
		{"hours,d\n2,02/01/2027", options{Origin: "2027-01-01", DateOrder: "dmy"}, "1:2 d48 hours", ""},
		{"hours,r\n2,2026-01-01\n2,2027-01-02", options{Origin: "2027-01-01"}, "1:2, 2:2 r24 hours", ""},
		{"hours,r,d\n2,2027-01-01T00:00Z,2027-01-01T05:00+02:00", options{}, "1:2 d3 hours", ""},
		{"hours,d\n2,2027-03-28", options{Origin: "2027-03-28", Timezone: zone(t, "Europe/Berlin")}, "1:2 d23 hours", ""},
		{"p,d\n2,46398", options{}, "1:2 d46398", "numbers for dates"},
	} {
		f := read(t, c.content, c.options)
		if got, notes := summary(f), strings.Join(f.Notes, "\n"); got != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("%q gave %q with notes %q; want %q and %q", c.content, got, notes, c.want, c.note)
		}
	}
}

func TestRefusals(t *testing.T) {
	berlin := options{Origin: "2027-01-01", Timezone: zone(t, "Europe/Berlin")}
	for _, c := range []struct {
		content string
		options
		want string
	}{
		{"id,p\na,1\nb,1\na,2", options{}, `jobs:4: "id" is "a", as on line 2`},
		{"id,p\na,1\nb,2\nTotal,4", options{}, "jobs:4: \"p\" is not the sum"},
		{"id,p\na,1,5", options{}, "jobs:2: the row has 3 cells"},
		{"id,p\n\"a,1\nb,2", options{}, "jobs:2:"},
		{"p,length\n1,2", options{}, "could both be the duration"},
		{"id,size\nA,1", options{}, `jobs:1: there is no "duration" column among ["id" "size"]`},
		{"p\n1", options{Columns: map[string]string{"due": "Ship by"}}, `"Ship by" must be the heading`},
		{"p;d\n1,234;1", options{}, "--decimal"},
		{"p,d\n1h,5", options{}, "--unit"},
		{"hours,d\n1,2027-01-01", options{}, "--origin"},
		{"hours,d\n1,46398", options{}, "number for a date"},
		{"hours,r\n1,01/02/2027", options{}, "--date-order"},
		{"hours,r\n1,13/02/2027\n1,02/13/2027", options{}, "all one way"},
		{"hours,r\n1,2027-02-30", options{}, "no day of the calendar"},
		{"hours,r\n1,2027-02-03\n1,5", options{}, "other cells of the column are dates"},
		{"hours,r,d\n1,2027-02-03,17:00", options{}, "add the date"},
		{"hours,d\n1,2027-03-28 02:30", berlin, "the clocks skip"},
		{"hours,d\n1,2027-10-31 02:30", berlin, "comes twice"},
		{"p\n" + strings.Repeat("x\n", 13), options{}, "jobs:11: \"p\" is \"x\", which is not a number or a duration such as 1h30m\njobs: and 3 more errors"},
		{"p\n1\n\x00", options{}, "jobs:3: this line holds bytes"},
		{"p\n1", options{Sheet: "Jobs"}, "not a workbook"},
		{"[\n{\"p\": 1},\n{\"p\": 1, \"p\": 2}]", options{}, `jobs:3: "p" is given twice`},
		{`{"version": 2, "jobs": []}`, options{}, "version 2"},
		{"[\n{\"p\": 1,}]", options{}, "jobs:2: this is not JSON"},
		{strings.Repeat("[", 65) + strings.Repeat("]", 65), options{}, "limit of 64"},
		{"p" + strings.Repeat(",x", 1000) + "\n1", options{}, "limit of 1000 columns"},
	} {
		if _, err := jobfile.Read("jobs", strings.NewReader(c.content), c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.80q gave %v; want %q", c.content, err, c.want)
		}
	}
}

// A hugeFile claims a size, and fails if it is read.
type hugeFile struct{ *strings.Reader }

func (hugeFile) Seek(_ int64, whence int) (int64, error) { return int64(whence) << 30, nil }
func (hugeFile) Read([]byte) (int, error)                { return 0, fmt.Errorf("it was read") }

func TestAHugeFileIsRefusedUnread(t *testing.T) {
	if _, err := jobfile.Read("jobs", hugeFile{}, options{}); err == nil || !strings.Contains(err.Error(), "limit of 512 MiB") {
		t.Error(err)
	}
}

func TestAFileNamedJSONIsJudgedAsJSON(t *testing.T) {
	if _, err := jobfile.Read("jobs.json", strings.NewReader("// jobs\n[]"), options{}); err == nil || !strings.Contains(err.Error(), "not JSON") {
		t.Error(err)
	}
}

func TestIDsInAListAreTrimmedAsIDsAre(t *testing.T) {
	file, err := jobfile.Read("jobs.json", strings.NewReader(`[{"id": " a ", "duration": 1}, {"id": "b", "duration": 1, "after": [" a "]}]`), jobfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if jobs := file.Problem.Jobs; len(jobs[1].After) != 1 || jobs[1].After[0] != jobs[0].ID {
		t.Errorf("the second job waits for %q, and the first is %q", jobs[1].After, jobs[0].ID)
	}
}

func TestDueDatesAllAtMidnightGetANote(t *testing.T) {
	for second, want := range map[string]bool{"2027-01-13 00:00": true, "2027-01-13": false, "2027-01-13 06:00": false} {
		text := "duration,release,due\n1h,2027-01-11 00:00,2027-01-12T00:00:00\n2h,2027-01-11 00:00," + second
		file, err := jobfile.Read("jobs.csv", strings.NewReader(text), jobfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Contains(strings.Join(file.Notes, " "), "at 00:00"); got != want {
			t.Errorf("with %s the notes are %q", second, file.Notes)
		}
	}
}
