package chart

import (
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/mattn/go-runewidth"
)

// The colours are from Okabe and Ito's set, which stays distinct with every common kind of colour
// blindness. Lateness also has a shape of its own.
const (
	blue, sky      = "#0072B2", "#56B4E9"
	red, orange    = "#D55E00", "#E69F00"
	ink, grey      = "#1F2933", "#616E7C"
	grid, white    = "#E4E7EB", "#FFFFFF"
	characterWidth = 6.8 // of the 12-pixel font, on the safe side
)

// A canvas collects the elements of an SVG picture.
type canvas struct{ strings.Builder }

func (c *canvas) add(format string, args ...any) { _, _ = fmt.Fprintf(c, format, args...) } // A Builder never fails.

// escape makes any string fit for XML.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' || r == 0xfffe || r == 0xffff {
			return '\ufffd'
		}
		return r
	}, text))
}

func textWidth(text string) float64 { return characterWidth * float64(runewidth.StringWidth(text)) }

func shorten(text string, pixels float64) string {
	return runewidth.Truncate(text, int(pixels/characterWidth+0.01), "…")
}

// text writes a line whose middle is at the height y. The anchor is start, middle or end.
func (c *canvas) text(x, y float64, anchor, colour, text string) {
	c.add(`<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`, x, y+4, anchor, colour, escape(text))
}

func (c *canvas) line(x1, y1, x2, y2 float64, colour string, width float64) {
	c.add(`<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="%g"/>`, x1, y1, x2, y2, colour, width)
}

func (c *canvas) box(x, y, width, height float64, colour string) {
	c.add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="2" fill="%s"/>`, x, y, width, height, colour)
}

// A key is an entry of a legend. It draws its symbol around a point.
type key struct {
	label string
	draw  func(x, y float64)
}

func (c *canvas) swatch(colour string) func(x, y float64) {
	return func(x, y float64) { c.box(x-7, y-6, 14, 12, colour) }
}

// legend returns the height below its last line.
func (c *canvas) legend(left, right, y float64, keys []key) float64 {
	x := left
	for _, k := range keys {
		if x > left && x+20+textWidth(k.label) > right {
			x, y = left, y+20
		}
		k.draw(x+7, y)
		c.text(x+20, y, "start", grey, k.label)
		x += 36 + textWidth(k.label)
	}
	return y + 14
}

// axis draws grid lines from top to bottom, with their labels above.
func (c *canvas) axis(ticks []tick, left, right, top, bottom float64) {
	for _, t := range ticks {
		x := left + t.share*(right-left)
		c.line(x, top, x, bottom, grid, 1)
		c.text(min(x, right+22-textWidth(t.label)/2), top-10, "middle", grey, t.label)
	}
}

// write wraps the elements in a document. The attributes must be safe already.
func (c *canvas) write(w io.Writer, width, height float64, title, attributes string) error {
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" role="img" aria-label="%[3]s" `+
		`font-family="system-ui, sans-serif" font-size="12"%s>`+"\n"+`<rect width="100%%" height="100%%" fill="%s"/>`+"\n%s</svg>\n",
		width, height, escape(title), attributes, white, c.String())
	return err
}

func pixels(width int) float64 {
	if width <= 0 {
		return 960
	}
	return float64(max(320, width))
}

// remark writes a picture that holds only a sentence.
func remark(w io.Writer, width float64, text string) error {
	var c canvas
	c.text(12, 20, "start", grey, text)
	return c.write(w, width, 40, text, "")
}
