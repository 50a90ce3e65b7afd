// Package plain keeps the text of users and plugins from being anything more
// than text in a terminal, a spreadsheet or Markdown.
package plain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// Line returns text on one line, with no control or direction characters.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\r' || r == '\t' || r == '\u2028' || r == '\u2029':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Lines is Line for text whose line breaks are the program's own.
func Lines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}

// Cell returns text that a spreadsheet cannot take for a formula, even if it
// splits the line at semicolons instead of commas.
func Cell(text string) string {
	parts := strings.Split(Line(text), ";")
	for i, part := range parts {
		if trimmed := strings.TrimLeft(part, ` "`); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// Markdown returns text that renders as itself in a paragraph or a table cell.
func Markdown(text string) string {
	var b strings.Builder
	for _, r := range Line(text) {
		switch {
		case r == '<':
			b.WriteString("&lt;")
		case r == '>':
			b.WriteString("&gt;")
		case r == '&':
			b.WriteString("&amp;")
		case strings.ContainsRune("\\`*_[]|#~$@", r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return strings.NewReplacer("://", `\://`, "www.", `www\.`).Replace(b.String())
}

// LaTeX returns text that is set as itself in a table's cell.
func LaTeX(text string) string {
	// After the \\ that ends a row, a bracket or a star would be taken as its option.
	return strings.NewReplacer(
		`\`, `\textbackslash{}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`,
		"<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
		"{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "_", `\_`, "%", `\%`,
		"[", "{[}", "]", "{]}", "*", "{*}", "`", "{`}", "--", "-{}-{}", "²", "$^2$",
	).Replace(Line(text))
}

// Command joins words as a shell takes them. Double quotes serve in cmd.exe and PowerShell
// too, so single ones are kept for what a POSIX shell would expand within them.
func Command(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		isPlain := func(r rune) bool {
			return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-_./=,:+", r)
		}
		switch {
		case word != "" && strings.TrimFunc(word, isPlain) == "":
			quoted[i] = word
		case strings.ContainsAny(word, "\"$`\\!"):
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		default:
			quoted[i] = `"` + word + `"`
		}
	}
	return Line(strings.Join(quoted, " "))
}

// Plural words a number of things.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Tally words how often each of some values comes, the commonest first.
func Tally(values []string) string {
	const most = 5
	counts := map[string]int{}
	for _, value := range values {
		counts[value]++
	}
	commonestFirst := func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) }
	names := slices.SortedFunc(maps.Keys(counts), commonestFirst)
	var items []string
	for _, name := range names[:min(len(names), most)] {
		items = append(items, fmt.Sprintf("%.40s (%d)", name, counts[name]))
	}
	if len(names) > most {
		items = append(items, "and others")
	}
	return strings.Join(items, ", ")
}
