package jobfile

import "strings"

// A cursor walks over a text. Each method takes what it names and returns it, or takes nothing and returns "".
type cursor struct {
	text string
	at   int
}

// run takes a whole run of bytes from low to high, if its length is within the limits.
func (c *cursor) run(low, high byte, least, most int) string {
	end := c.at
	for end < len(c.text) && c.text[end] >= low && c.text[end] <= high {
		end++
	}
	taken := c.text[c.at:end]
	if len(taken) < least || len(taken) > most {
		return ""
	}
	c.at = end
	return taken
}

func (c *cursor) digits(least, most int) string { return c.run('0', '9', least, most) }
func (c *cursor) spaces() string                { return c.run(' ', ' ', 1, len(c.text)) }

func (c *cursor) oneOf(choices ...string) string {
	for _, choice := range choices {
		if c.at < len(c.text) && c.text[c.at] == choice[0] && strings.HasPrefix(c.text[c.at:], choice) {
			c.at += len(choice)
			return choice
		}
	}
	return ""
}

func (c *cursor) numberOrWord(digits int) string {
	if number := c.digits(1, digits); number != "" {
		return number
	}
	return c.run('a', 'z', 3, 9)
}

// cutDate cuts a date in lower case into its parts: at 1 to 4 the first field, its separator and the
// other two; at 5 to 7 the time, am or pm, and the zone. Its test has the same grammar as a regular
// expression, which is too slow for long files.
func cutDate(text string) (parts [8]string, ok bool) {
	c := cursor{text: text}
	if c.oneOf("mon", "tue", "wed", "thu", "fri", "sat", "sun") != "" {
		c.run('a', 'z', 0, len(text))
		if c.oneOf(","); c.spaces() == "" {
			return parts, false
		}
	}
	parts[1], parts[2] = c.numberOrWord(4), c.oneOf("-", ".", "/", " ")
	c.oneOf(" ")
	parts[3] = c.numberOrWord(2)
	separator := c.oneOf("-", ".", "/", " ", ", ")
	c.oneOf(" ")
	parts[4] = c.digits(1, 4)
	if ok = parts[1] != "" && parts[2] != "" && parts[3] != "" && separator != "" && parts[4] != ""; !ok || c.at == len(text) {
		return parts, ok
	}
	if c.oneOf("t") == "" {
		c.oneOf(",")
		ok = c.spaces() != ""
	}
	from := c.at
	ok = ok && c.digits(1, 2) != "" && c.oneOf(":") != "" && c.digits(2, 2) != "" &&
		(c.oneOf(":") == "" || c.digits(2, 2) != "" && (c.oneOf(".") == "" || c.digits(1, 9) != ""))
	parts[5] = text[from:c.at]
	c.oneOf(" ")
	parts[6] = c.oneOf("am", "pm")
	c.oneOf(" ")
	if parts[7] = text[c.at:]; c.oneOf("z", "utc") == "" && c.oneOf("+", "-") != "" {
		ok = ok && (c.digits(4, 4) != "" || c.digits(2, 2) != "" && (c.oneOf(":") == "" || c.digits(2, 2) != ""))
	}
	return parts, ok && c.at == len(text)
}
