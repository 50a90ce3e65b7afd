package detect

import (
	"sync"

	"github.com/srgm/srgm/host/internal/lexicon"
)

// Role is what a column holds, or what a word says. Package lexicon lists the words of each.
type Role string

// The roles that --column can give.
const (
	Time       Role = "time"
	Gap        Role = "gap"
	Count      Role = "count"
	Cumulative Role = "cumulative"
	Duration   Role = "duration"
	Runs       Role = "runs"
	Date       Role = "date"
	Closed     Role = "closed"
	Status     Role = "status"
	System     Role = "system"
	Event      Role = "event"
	Start      Role = "start"
)

// The roles that only headings and values give.
const (
	// Period numbers the intervals, as "week" does, and Label names them: "Sprint 3".
	Period Role = "period"
	Label  Role = "label"
	// Interval numbers intervals that may have several rows each.
	Interval  Role = "interval number"
	Index     Role = "failure number"
	Indicator Role = "indicator"
	TimeOfDay Role = "time of day"
	// ClosedSoFar is a running total of closed bugs.
	ClosedSoFar Role = "closed so far"
	// OpenNow is a table's own count of the bugs that are open at the end of each period.
	OpenNow Role = "open now"
	// Reopened counts the bugs that were opened again in each period.
	Reopened Role = "reopened"

	// created is a tracker's creation date, which outranks other columns.
	created Role = "created"
	// span is a time that may be cumulative or a length, as "hours" may, and wait a time
	// "to failure", which may be cumulative or a gap.
	span Role = "span"
	wait Role = "time to failure"
	age  Role = "age"
)

// The roles of columns that describe rows, and measure nothing.
const (
	ID          Role = "id"
	Title       Role = "title"
	Kind        Role = "kind"
	List        Role = "list"
	Verdict     Role = "verdict"
	PullRequest Role = "pull request"
	Duplicate   Role = "duplicate"

	// shownID is the number by which a tracker's users know a bug, and link its address.
	shownID      Role = "shown id"
	link         Role = "link"
	confidential Role = "confidential"
	// priority heads how serious a bug is. The values that are grave are in order, the gravest first.
	priority Role = "priority"
	grave    Role = "grave"
	slight   Role = "slight"
	// unset stands in a cell whose value nobody has chosen yet.
	unset Role = "unset"

	censoring Role = "censoring"
	revision  Role = "revision"
	reviser   Role = "reviser"
)

// The classes of single words, from which a heading of several is understood.
const (
	plural     Role = "failures"
	singular   Role = "failure"
	timeWord   Role = "time word"
	periodWord Role = "period word"
	running    Role = "running"
	finding    Role = "finding"
	filler     Role = "filler"
	// later is in the headings of a bug's other dates, and noMeasure ends those of ids,
	// versions and sums.
	later     Role = "later"
	noMeasure Role = "no measure"
	// closing is part of the heading of a closing date, unless that has a word for what is planned.
	closing Role = "closing"
	planned Role = "planned"
	// notOwn is in the heading of a status that is another item's, or an earlier one.
	notOwn Role = "not own"
	// A shortTime beside a word of underTest heads the time that testing ran.
	shortTime Role = "short time"
	underTest Role = "under test"
	// plainCount can mean nothing but the failures of one row.
	plainCount Role = "plain count"
	// aside starts the name of a sheet that is about the workbook, or sums another up.
	aside Role = "aside"
	// changes is in the name of a sheet that lists those of something else.
	changes Role = "changes"
)

// The classes of values in cells.
const (
	openStatus Role = "open status"
	// openStart begins a status of several words that is open.
	openStart    Role = "open status start"
	closedStatus Role = "closed status"
	// A resolvedStatus is closed, unless the export has a lastClosing and that is empty.
	resolvedStatus Role = "resolved status"
	lastClosing    Role = "last closing"
	// category heads a tracker's own word on whether a status is done.
	category Role = "status category"
	// A negation before a closed status makes it open, and so does a setback anywhere in it.
	negation Role = "negation"
	setback  Role = "setback"
	// reopening begins a word for a bug that was opened again.
	reopening Role = "reopening"

	// A bugKind says that a row is a bug. One that cannot be reproduced, or will not be fixed, is still a failure.
	bugKind Role = "bug kind"
	// void rules a report out, as a duplicate or as invalid. A looselyVoid value may mean something
	// else, as it does after a word that is aboutTheFix.
	void        Role = "void"
	looselyVoid Role = "loosely void"
	aboutTheFix Role = "about the fix"
	// otherKind names another kind of item. A looselyOther value does so only in a column of kinds,
	// since a bug may be found in the phase "Test".
	otherKind    Role = "other kind"
	looselyOther Role = "loosely other kind"
	// anyKind is a type that a bug may have as well as anything else, and cause heads types of
	// fault, such as "Requirement".
	anyKind Role = "any kind"
	cause   Role = "cause"
	// subject starts a heading, and only says what the rows are.
	subject Role = "subject"
	// nothing stands in a cell that has no value.
	nothing Role = "nothing"
)

// words returns those of a role, as column.Key spells them.
func (r Role) words() []string { return lexicon.Words(lexicon.Class(r)) }

type word struct {
	key  string
	role Role
}

// places has each word's place in its role's list.
var places = sync.OnceValue(func() map[word]int {
	index := map[word]int{}
	add := func(role Role, keys ...string) {
		for _, key := range keys {
			index[word{key, role}] = len(index)
		}
	}
	for _, class := range lexicon.Classes() {
		add(Role(class), lexicon.Words(class)...)
	}
	for _, noun := range singular.words() {
		many := noun + "s"
		add(Count, many, noun+"count", many+"found", many+"observed", many+"detected", many+"reported",
			"observed"+many, "detected"+many, "new"+many, "numberof"+many, "noof"+many, "of"+many, "num"+many, "n"+many)
		add(Cumulative, "cumulative"+many, "cum"+many, "total"+many, "cumulativenumberof"+many)
	}
	return index
})

// Is reports whether a heading's key, or a word, has one of some roles.
func Is(key string, roles ...Role) bool {
	for _, role := range roles {
		if _, ok := places()[word{key, role}]; ok {
			return true
		}
	}
	return false
}
