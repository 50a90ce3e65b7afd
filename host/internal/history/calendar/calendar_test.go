package calendar

import (
	"math"
	"testing"
	"time"
)

func TestSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"2024-12-31":                     "2024-12-31 00:00:00",
		"2024-12-31T23:30:00-02:00":      "2025-01-01 01:30:00",
		"2021-09-30T17:20:05.000+0530":   "2021-09-30 11:50:05",
		"2024-03-01 10:00:00 UTC":        "2024-03-01 10:00:00",
		"2019-07-04 08:15 PDT":           "2019-07-04 15:15:00",
		"30/Sep/21 17:20":                "2021-09-30 17:20:00",
		"15/Aug/18 5:02 PM":              "2018-08-15 17:02:00",
		"15/Aug/18 12:02 AM":             "2018-08-15 00:02:00",
		"15/Aug/18 12:02\u202fp.m.":      "2018-08-15 12:02:00",
		"03/Okt/99 9:00":                 "1999-10-03 09:00:00",
		"1 févr. 2024":                   "2024-02-01 00:00:00",
		"Tuesday, March 5th, 2024":       "2024-03-05 00:00:00",
		"31.12.2024":                     "2024-12-31 00:00:00",
		"01.02.2024":                     "2024-02-01 00:00:00",
		"12/31/2024":                     "2024-12-31 00:00:00",
		"05/05/2024":                     "2024-05-05 00:00:00",
		"2024/2/9":                       "2024-02-09 00:00:00",
		"20240209":                       "2024-02-09 00:00:00",
		"45292.5":                        "2024-01-01 12:00:00",
		"1704067200":                     "2024-01-01 00:00:00",
		"Mon, 02 Jan 2006 15:04:05 GMT":  "2006-01-02 15:04:05",
		"01/02/2024":                     "",
		"24-01-05":                       "",
		"2023-02-29":                     "",
		"2024-01-05 25:00":               "",
		"2024-01-05 13:00 PM":            "",
		"2024-01-05 10:00 Somewhere/Far": "",
		"1.2.3.4":                        "",
		"soon":                           "",
	} {
		moment, _, err := ParseOne(text, Unknown)
		if got := moment.Format(time.DateTime); want == "" && err == nil || want != "" && (err != nil || got != want) {
			t.Errorf("%q: got %s, %v; want %q", text, got, err, want)
		}
	}
}

func TestOneDateSettlesTheOrderOfAColumn(t *testing.T) {
	for telling, want := range map[string]Order{"13/02/2024": DayFirst, "02/13/2024": MonthFirst, "03/04/2024": Unknown} {
		open, _ := Parse("01/02/2024")
		other, _ := Parse(telling)
		if got, err := Settle([]Spelling{open, other}); got != want || (err != nil) != (want == Unknown) {
			t.Errorf("with %s: got %q, %v; want %q", telling, got, err, want)
		}
	}
}

func TestSpansAndMoments(t *testing.T) {
	dated := Clock{Unit: "days", Origin: time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)}
	for text, want := range map[string]float64{"30d": 30, "4w": 28, "12h": 0.5, "week": 7, "2.5": 2.5, "1e2": 100, "2024-01-31": 31, "2024-01-31 06:00": 30.25} {
		if got, err := dated.Moment(text, Context{}); err != nil || math.Abs(got-want) > 1e-12 {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"30d", "2024-01-31", "-3", "0", "NaN", "inf", "5m", ""} {
		if got, err := (Clock{}).Moment(text, Context{}); err == nil {
			t.Errorf("%q without a unit: got %v, want an error", text, got)
		}
	}
	if got := dated.Date(31); got != "2024-01-31" {
		t.Errorf("day 31 ends on %s, want 2024-01-31", got)
	}
}
