// Package calendar reads dates as trackers and spreadsheets spell them, and
// maps them to and from days since the start of a history.
package calendar

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Order is the order of the parts of an all-numeric date.
type Order string

// The orders. Unknown leaves it to the dates themselves.
const (
	Unknown    Order = ""
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
	YearFirst  Order = "ymd"
)

// ErrNoDate is the error for text that is no date in any order.
var ErrNoDate = errors.New("is not a date such as 2024-12-31, 31/Dec/24 17:20 or 31.12.2024")

// Spelling is a date taken apart, before the order of its numbers is settled.
type Spelling struct {
	parts      [3]int
	order      Order // set where the spelling itself shows it
	separator  byte
	shortYear  bool
	wholeMonth bool
	clock      time.Duration // since midnight UTC, so it may be negative
	hasClock   bool
	zone       time.Duration
	hasZone    bool
}

// Parse takes a date apart. It also reads spreadsheet serials and Unix times.
func Parse(text string) (Spelling, error) {
	if s, ok := parseNumeric(text); ok {
		return s, nil
	}
	var s Spelling
	date, ok := s.takeClock(withoutAsides(text))
	if !ok || !s.takeDate(date) {
		return s, ErrNoDate
	}
	return s, nil
}

// In returns the moment in UTC, reading ambiguous numbers in the given order.
func (s Spelling) In(order Order) (time.Time, bool) {
	if s.order != Unknown {
		order = s.order
	}
	year, month, day := s.parts[0], s.parts[1], s.parts[2]
	switch order {
	case DayFirst:
		year, day = day, year
	case MonthFirst:
		year, month, day = day, year, month
	default:
	}
	if s.shortYear {
		year += 1900
		if year < 1969 { // the POSIX pivot
			year += 100
		}
	}
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	valid := year >= 1900 && year <= 2150 && month >= 1 && month <= 12 && midnight.Day() == day && day >= 1 && day <= 31
	return midnight.Add(s.clock), valid
}

// Zone is the one in which some dates are all written.
type Zone struct {
	// Offset is how far it is ahead of UTC, in summer if it has summer time.
	Offset        time.Duration
	hasSummerTime bool
}

// SharedZone returns UTC unless all the dates name one zone. Its offset may change by an hour,
// but only in the months in which clocks do.
func SharedZone(dates []Spelling, order Order) Zone {
	var offsets []time.Duration
	inSeason := map[bool]time.Duration{}
	for _, d := range dates {
		moment, isDate := d.In(order)
		if !isDate {
			continue
		}
		if !d.hasZone {
			return Zone{}
		}
		if !slices.Contains(offsets, d.zone) {
			offsets = append(offsets, d.zone)
		}
		month := moment.Month()
		if isJuly, isJanuary := month >= time.May && month <= time.August, month == time.December || month <= time.February; isJuly || isJanuary {
			if usual, isSeen := inSeason[isJuly]; isSeen && usual != d.zone {
				return Zone{}
			}
			inSeason[isJuly] = d.zone
		}
	}
	if len(offsets) == 0 || slices.Max(offsets)-slices.Min(offsets) > time.Hour {
		return Zone{}
	}
	return Zone{Offset: slices.Max(offsets), hasSummerTime: len(offsets) > 1}
}

// OnClocksOf returns the time of day that a date, which is at a moment in UTC, had in a zone.
func (s Spelling) OnClocksOf(z Zone, moment time.Time) time.Time {
	switch {
	case !s.hasZone:
		return moment
	case z.hasSummerTime && s.zone == z.Offset-time.Hour:
		return moment.Add(s.zone)
	}
	return moment.Add(z.Offset)
}

func spell(t time.Time) Spelling {
	year, month, day := t.Date()
	clock := t.Sub(t.Truncate(24 * time.Hour))
	return Spelling{parts: [3]int{year, int(month), day}, order: YearFirst, clock: clock, hasClock: clock != 0}
}

// FromSerial converts a spreadsheet's count of days since 1899-12-30.
func FromSerial(days float64) time.Time {
	const unixEpoch = 25569
	return time.Unix(int64(math.Round((days-unixEpoch)*86400)), 0).UTC()
}

func parseNumeric(text string) (Spelling, bool) {
	if strings.IndexFunc(text, func(r rune) bool { return r != '.' && !isDigit(r) }) >= 0 {
		return Spelling{}, false
	}
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil:
	case x >= 20_000 && x < 80_000:
		return spell(FromSerial(x)), true
	case len(text) == 8 && x >= 19e6 && x < 22e6:
		n := int(x)
		return Spelling{parts: [3]int{n / 10000, n / 100 % 100, n % 100}, order: YearFirst}, true
	case x >= 3e8 && x < 5e9:
		return spell(time.UnixMilli(int64(x * 1000)).UTC()), true
	case x >= 3e11 && x < 5e12:
		return spell(time.UnixMilli(int64(x)).UTC()), true
	}
	return Spelling{}, false
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// withoutAsides drops the name of the zone that JavaScript adds in brackets, and
// moves the year that Java and date(1) write last to before the time of day.
func withoutAsides(text string) string {
	colon, last := strings.IndexByte(text, ':'), len(text)-1
	switch {
	case colon < 3:
	case text[last] == ')' && strings.Contains(text[colon:], "GMT"):
		text, _, _ = strings.Cut(text, " (")
	case last-4 > colon && text[last-4] == ' ' && strings.Trim(text[last-3:], "0123456789") == "" && !isDigit(rune(text[0])):
		return text[:colon-2] + text[last-3:] + " " + text[colon-2:last-4]
	}
	return strings.TrimSuffix(text, " Uhr")
}

// takeClock reads the time of day and its zone, and returns the text before it.
func (s *Spelling) takeClock(text string) (date string, ok bool) {
	colon := strings.IndexByte(text, ':')
	if colon < 0 {
		return text, true
	}
	start := colon
	for start > 0 && colon-start < 2 && isDigit(rune(text[start-1])) {
		start--
	}
	end := colon
	for end < len(text) && (isDigit(rune(text[end])) || strings.IndexByte(":.,", text[end]) >= 0) {
		end++
	}
	hourText, rest, _ := strings.Cut(text[start:end], ":")
	minuteText, secondText, hasSeconds := strings.Cut(rest, ":")
	hour, hourErr := strconv.Atoi(hourText)
	minute, minuteErr := strconv.Atoi(minuteText)
	second, secondErr := 0.0, error(nil)
	if hasSeconds {
		second, secondErr = strconv.ParseFloat(strings.Replace(secondText, ",", ".", 1), 64)
	}
	hour, zone, halfOK := takeHalfOfDay(hour, strings.TrimSpace(text[end:]))
	offset, zoneOK := zoneOffset(zone)
	s.clock = time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute + time.Duration(second*1e9) - offset
	s.hasClock = true
	s.zone = offset
	s.hasZone = zone != ""
	ok = hourErr == nil && minuteErr == nil && secondErr == nil && halfOK && zoneOK && hour < 24 && minute < 60 && second < 61
	return strings.TrimSuffix(text[:start], "T"), ok
}

func takeHalfOfDay(hour int, suffix string) (hour24 int, zone string, ok bool) {
	if len(suffix) < 2 || !strings.ContainsRune("aApP", rune(suffix[0])) {
		return hour, suffix, true
	}
	compact := strings.Join(strings.Fields(strings.ReplaceAll(strings.ToUpper(suffix), ".", "")), "")
	if zone, am := strings.CutPrefix(compact, "AM"); am {
		return hour % 12, zone, hour <= 12
	}
	if zone, pm := strings.CutPrefix(compact, "PM"); pm {
		return hour%12 + 12, zone, hour <= 12
	}
	return hour, suffix, true
}

func zoneOffset(zone string) (time.Duration, bool) {
	zone = strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(zone, "UTC"), "GMT"))
	if zone == "" || zone == "Z" {
		return 0, true
	}
	if hours, ok := zoneHours[zone]; ok {
		return time.Duration(hours) * time.Hour, true
	}
	digits := strings.TrimSuffix(strings.Replace(zone[1:], ":", "", 1), " UTC")
	n, err := strconv.ParseUint(digits, 10, 16)
	if len(digits) <= 2 {
		n *= 100
	}
	offset := time.Duration(n/100)*time.Hour + time.Duration(n%100)*time.Minute
	if zone[0] == '-' {
		offset = -offset
	}
	return offset, err == nil && n <= 1400 && (zone[0] == '+' || zone[0] == '-')
}

// takeDate reads up to three numbers, or two and a month's name.
func (s *Spelling) takeDate(text string) bool {
	var widths [3]int
	n, monthAt := 0, -1
	for text != "" {
		word, rest := nextWord(text)
		if word == "" {
			break
		}
		if n == 1 && s.separator == 0 {
			s.separator = text[0]
		}
		text = rest
		var value int
		if !isDigit(rune(word[0])) {
			if value = monthNumber(word); value == 0 && isFiller(word) {
				continue
			}
			if value == 0 || monthAt >= 0 {
				return false
			}
			monthAt = n
		} else {
			value, _ = strconv.Atoi(word) // digits only; an overflow is out of range later
			if n < 3 {
				widths[n] = len(word)
			}
		}
		if n == 3 {
			return false
		}
		s.parts[n] = value
		n++
	}
	return s.arrange(n, widths, monthAt)
}

func (s *Spelling) arrange(n int, widths [3]int, monthAt int) bool {
	switch {
	case n == 2 && widths[0] == 4 && s.separator != '.' && s.separator != ',': // 2024-03
		s.parts[2], s.order, s.wholeMonth = 1, YearFirst, true
		return true
	case n == 2 && monthAt == 0 && widths[1] == 4: // March 2024
		s.parts, s.order, s.wholeMonth = [3]int{s.parts[1], s.parts[0], 1}, YearFirst, true
		return true
	case n != 3 || monthAt == 2:
		return false
	case widths[0] == 4:
		s.order = YearFirst
		return true
	case monthAt == 0:
		s.order = MonthFirst
	case monthAt == 1:
		s.order = DayFirst
	}
	s.shortYear = widths[2] == 2
	return widths[2] == 2 || widths[2] == 4
}

// nextWord returns the first run of digits or of letters, and what follows it.
func nextWord(text string) (word, rest string) {
	start := strings.IndexFunc(text, func(r rune) bool { return isDigit(r) || unicode.IsLetter(r) })
	if start < 0 {
		return "", ""
	}
	text = text[start:]
	inWord := unicode.IsLetter
	if isDigit(rune(text[0])) {
		inWord = isDigit
	}
	if end := strings.IndexFunc(text, func(r rune) bool { return !inWord(r) }); end >= 0 {
		return text[:end], text[end:]
	}
	return text, ""
}
