package view

import (
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
)

func TestAdviceIsWhatAConfigCanSay(t *testing.T) {
	for want, c := range map[string]result.Comparison{
		"Keep the default":           {Criterion: config.Combined, Advice: &result.Advice{}},
		"remove selection.criterion": {Criterion: config.AIC, Advice: &result.Advice{}},
		"criterion: bic":             {Advice: &result.Advice{Row: "chosen by bic", Criterion: config.BIC}},
		"the whole forecast":         {Advice: &result.Advice{Row: "mine/root", Model: &config.Model{Name: "mine/root"}}},
	} {
		s := advice(&c)
		if said := strings.Join(s.Lines, " ") + s.Code; !strings.Contains(said, want) {
			t.Errorf("want %q in %q", want, said)
		}
	}
}

func TestAnIntervalBelowZeroIsNotCalledATie(t *testing.T) {
	c := &result.Comparison{
		Rows:    []result.Contender{{Name: "mine/root", Skill: result.Skill{Value: -0.6, Lower: new(-1.11), Upper: new(-0.13)}}},
		Finding: &result.Finding{Model: "mine/root", Baseline: result.Alike},
	}
	if said := Finding(c); strings.Contains(said, "cannot be told") {
		t.Error(said)
	}
}

func TestAModelThatCannotReadTheDataIsListedAndNotDrawn(t *testing.T) {
	c := &result.Comparison{Rows: []result.Contender{{Name: "mine/root"}, {Name: "mine/gaps", Unread: 2}}, Histories: make([]result.Scored, 2)}
	if drawn := skillChart(c).Tables[0].Rows; len(drawn) != 1 || !strings.Contains(unread(c)[0], "mine/gaps") {
		t.Errorf("it draws %v, and says %q", drawn, unread(c))
	}
}
