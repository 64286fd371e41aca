package jobfile

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

const byteOrderMark = "\xef\xbb\xbf"

// A text is a file in UTF-8 whose lines end in LF.
type text struct {
	data []byte
	note string // about a guess at the encoding
	dialect
}

// decode takes the encoding that is given, or else the one that the bytes suggest.
func decode(name string, data []byte, encoding string) (text, error) {
	var t text
	if bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")) {
		return t, fileError(name, "this is UTF-32; save the file as UTF-8")
	}
	guess := guessEncoding(data)
	if encoding == "" && strings.HasPrefix(guess, "windows") {
		t.note = "the file is not UTF-8 and was read as " + guess + "; --encoding says otherwise"
	}
	if strings.EqualFold(encoding, "utf-16") && guess == "utf-16be" {
		encoding = guess
	}
	codec, err := htmlindex.Get(cmp.Or(encoding, guess))
	if err != nil {
		return t, fileError(name, "the encoding %q is not known; try utf-8, utf-16, windows-1251 or windows-1252", encoding)
	}
	if codecName, _ := htmlindex.Name(codec); codecName != "utf-8" {
		if data, err = codec.NewDecoder().Bytes(data); err != nil {
			return t, fileError(name, "this is not %s: %v", codecName, err)
		}
		t.marked = true
	}
	data, marked := bytes.CutPrefix(data, []byte(byteOrderMark))
	data = bytes.TrimSuffix(data, []byte("\x1a"))
	if t.marked, t.crlf = t.marked || marked, bytes.Contains(data, []byte("\r\n")); bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	isText := func(b []byte) bool { return utf8.Valid(b) && bytes.IndexByte(b, 0) < 0 }
	if t.data = data; !isText(data) {
		line := 0
		for one := range bytes.Lines(data) {
			if line++; !isText(one) {
				break
			}
		}
		return t, &Error{File: name, Line: line, Cause: "this line holds bytes that are not text; save the file as UTF-8, or name its encoding with --encoding"}
	}
	return t, nil
}

func guessEncoding(data []byte) string {
	head := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || zeros[1] > len(head)/8 && zeros[0] < zeros[1]/4:
		return "utf-16le"
	case bytes.HasPrefix(data, []byte("\xfe\xff")) || zeros[0] > len(head)/8 && zeros[1] < zeros[0]/4:
		return "utf-16be"
	case bytes.HasPrefix(data, []byte(byteOrderMark)) || utf8.Valid(data):
		return "utf-8"
	}
	// Russian letters stand beside each other, and accented ones beside ASCII letters.
	var good, bad, together, mixed int
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			good++
		} else if r == utf8.RuneError {
			bad++
		}
		i += size
	}
	for i := 1; i < len(data); i++ {
		a, b := data[i-1], data[i]
		if min(a, b) >= 0xc0 {
			together++
		} else if letter := min(a, b) | 0x20; max(a, b) >= 0xc0 && letter >= 'a' && letter <= 'z' {
			mixed++
		}
	}
	switch {
	case good > bad: // It is UTF-8 with a fault, which is then reported.
		return "utf-8"
	case together > mixed:
		return "windows-1251"
	}
	return "windows-1252"
}
