package jobfile

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

func FuzzCutDate(f *testing.F) {
	grammar := regexp.MustCompile(`^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?(\d{1,4}|[a-z]{3,9})([-./ ]) ?(\d{1,2}|[a-z]{3,9})(?:[-./ ]|, ) ?(\d{1,4})` +
		`(?:(?:t|,? +)(\d{1,2}:\d\d(?::\d\d(?:\.\d{1,9})?)?) ?(am|pm)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?)?$`)
	for _, seed := range []string{
		"2026-12-31", "monday, 31 dec 2026, 8:00:01.5 pm utc", "dec 31, 2026", "31. 12. 26t08:00-03:30", "1/2/2026 08:00+0100",
		"2026-12-31 8", "2026-12-31 08:00+1", "12345-1-1", "1.5", "",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		want := grammar.FindStringSubmatch(text)
		if want != nil && len(want[1]) >= 3 && strings.Contains("mon tue wed thu fri sat sun", want[1][:3]) {
			return // No month begins like a day of the week.
		}
		if got, ok := cutDate(text); ok != (want != nil) || ok && !slices.Equal(got[1:], want[1:]) {
			t.Errorf("%q gives %q, %v; want %q", text, got, ok, want)
		}
	})
}
