package input

import (
	"fmt"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// Question is the refusal of a table: the cause, its first rows as they were parsed, and the
// readings that work. It is the only way in which reading asks for anything.
type Question struct {
	Cause error
	// Rows start with the headings, if there are any.
	Rows    [][]string
	Choices []Choice
}

// Choice is one way of reading a file: the options to add, and what they give. Each has
// been tried.
type Choice struct {
	Options
	Gives string `json:"gives"`
}

// Flags returns the choice as it is typed.
func (c Choice) Flags() string {
	args, _ := config.Config{Input: c.Options}.Arguments(config.InputFlags)
	return plain.Command(args)
}

func (q *Question) Unwrap() error { return q.Cause }

func (q *Question) Error() string {
	lines := []string{q.Cause.Error()}
	if len(q.Rows) > 0 {
		lines = append(lines, "Its first rows were read as:")
	}
	for _, row := range q.Rows {
		lines = append(lines, "  "+strings.Join(row, " | "))
	}
	if len(q.Choices) > 0 {
		lines = append(lines, "If one of these readings is the right one, add its flags:")
	}
	for _, c := range q.Choices {
		lines = append(lines, fmt.Sprintf("  %s gives %s", c.Flags(), c.Gives))
	}
	for i, line := range lines {
		lines[i] = plain.Line(line)
	}
	return strings.Join(lines, "\n")
}
