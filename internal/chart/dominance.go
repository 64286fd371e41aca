package chart

import (
	"fmt"
	"io"
	"slices"

	"github.com/takt/takt/internal/describe"
	"github.com/takt/takt/internal/outlook"
)

// Beyond these a diagram is a tangle.
const maxNodes, maxArrows = 200, 1500

// Dominance writes the dominance order as SVG.
func Dominance(w io.Writer, o *outlook.Outlook, width int) error {
	c, height := drawDominance(o, pixels(width))
	return c.write(w, pixels(width), height, "Dominance order", "")
}

// levels puts each job one level below the lowest of those that dominate it.
func levels(o *outlook.Outlook, arrows [][2]string) (all [][]string) {
	level := map[string]int{}
	for changed := true; changed; {
		changed = false
		for _, a := range arrows {
			if level[a[1]] <= level[a[0]] {
				level[a[1]], changed = level[a[0]]+1, true
			}
		}
	}
	for _, r := range ratios(o) {
		for len(all) <= level[r.ID] {
			all = append(all, nil)
		}
		all[level[r.ID]] = append(all[level[r.ID]], r.ID)
	}
	return all
}

func drawDominance(o *outlook.Outlook, width float64) (*canvas, float64) {
	c := &canvas{}
	if len(o.Jobs()) > maxNodes || o.DominanceCount() > maxArrows {
		c.text(12, 20, "start", grey, fmt.Sprintf("The dominance order is drawn up to %d jobs and %d arrows; --dot gives it at any size.", maxNodes, maxArrows))
		return c, 40
	}
	var arrows [][2]string
	for first, second := range o.Dominance() {
		arrows = append(arrows, [2]string{first, second})
	}
	type node struct{ x, y, width float64 }
	nodes, y, perLine := map[string]node{}, 52.0, int(width-24)/60
	all := levels(o, arrows)
	for _, level := range all {
		for line := range slices.Chunk(level, perLine) {
			room := min(170, (width-24)/float64(len(line)))
			for k, id := range line {
				nodes[id] = node{width/2 + room*(float64(k)-float64(len(line)-1)/2), y, min(room-8, textWidth(describe.Printable(id))+20)}
			}
			y += 30
		}
		y += 34
	}
	c.text(width/2, 16, "middle", ink, "An arrow: this job may always go before that one")
	for _, a := range arrows {
		from, to := nodes[a[0]], nodes[a[1]]
		bend := 0.0
		if to.y-from.y > 100 { // It swings out, so as not to seem to end at a job on the way.
			bend = 90
		}
		c.add(`<path d="M%.1f %.1fC%.1f %.1f %.1f %.1f %.1f %.1f" fill="none" stroke="#9AA5B1"/>`,
			from.x, from.y+12, from.x+bend, from.y+34, to.x+bend, to.y-40, to.x, to.y-18)
		c.add(`<path d="M%.1f %.1fl-4 -7h8z" fill="%s"/>`, to.x, to.y-12, grey)
	}
	colour := colours(o)
	for _, id := range slices.Concat(all...) {
		n := nodes[id]
		c.add("<g><title>%s</title>", escape(id))
		c.box(n.x-n.width/2, n.y-12, n.width, 24, colour(id))
		c.text(n.x, n.y, "middle", "#000000", shorten(describe.Printable(id), n.width-6))
		c.add("</g>\n")
	}
	return c, max(40, y-36)
}
