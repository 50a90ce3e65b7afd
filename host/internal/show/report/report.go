// Package report draws results as one HTML file that needs nothing else.
package report

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"sync"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/config/yamlfile"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/view"
)

// The style and scripts, which the web page shares.
var (
	//go:embed report.css
	Style string
	//go:embed charts.js
	Charts string
	//go:embed third_party/chartjs/chart.umd.min.js
	ChartLibrary string
)

//go:embed report.html
var layout string

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"plain":  plain.Line,
		"spark":  spark,
		"across": func(part float64) string { return fmt.Sprintf("%.1f%%", 100*part) },
		"spec": func(c view.Chart) (string, error) {
			encoded, err := json.Marshal(c)
			return string(encoded), err
		},
	}).Parse(layout))
})

// mostMembers is how many histories of a run get their own charts.
const mostMembers = 30

type body struct {
	Sections []view.Section
	Config   string
	// Origin is folded away with the config.
	Origin view.Section
}

// Settings returns the srgm.yaml that repeats the run behind some results.
func Settings(results []*result.Result, c *config.Config) ([]byte, error) {
	command := "analyze"
	if slices.ContainsFunc(results, func(r *result.Result) bool { return r.Demonstration != nil }) {
		command = "demonstrate"
	}
	var sources []string
	for _, r := range results {
		sources = append(sources, r.Data.Source)
	}
	return settingsOf(command, slices.Compact(sources), c)
}

// CheckSettings is Settings for a release's check.
func CheckSettings(c *result.Checked) ([]byte, error) {
	return settingsOf("check", []string{c.Data.Source}, c.Config)
}

// settingsOf begins with the command that uses them, unless its sources are too many to name.
func settingsOf(command string, sources []string, c *config.Config) ([]byte, error) {
	const mostSources = 10
	if len(sources) == 0 || len(sources) > mostSources {
		return yamlfile.Encode("The settings of this run, as srgm.yaml has them.", c.Portable())
	}
	words, given := []string{"srgm", command}, "this file as srgm.yaml"
	for _, source := range sources {
		if source != "" {
			words = append(words, view.Argument(source))
		}
	}
	if slices.Contains(words, "-") {
		given += " and the table on standard input"
	}
	repeat := plain.Command(append(words, "--config", config.FileName, "--isolated"))
	return yamlfile.Encode("With "+given+", `"+repeat+"` repeats this run.", c.Portable())
}

// Body returns the report without its frame, for a page that has Style and Charts.
func Body(results []*result.Result, c *config.Config) (string, error) {
	settings, err := Settings(results, c)
	if err != nil {
		return "", err
	}
	b := body{Config: string(settings)}
	if len(results) == 1 {
		b.Sections = view.Report(results[0], true)
	} else {
		b.Sections = overview(results)
	}
	b.Origin = view.Provenance(results)
	return b.draw()
}

func (b body) draw() (string, error) {
	var out bytes.Buffer
	err := templates().ExecuteTemplate(&out, "body", b)
	return out.String(), err
}

// overview shows the riskiest histories, and folds the rest of the table away.
func overview(results []*result.Result) []view.Section {
	page := view.Summary(results)
	reading, verdict, table := page[0], page[1], page[2]
	reading.Lines, reading.Notes = nil, []string{strings.Replace(reading.Lines[0], results[0].Data.Source, view.Base(results[0].Data.Source), 1) + "."}
	for _, r := range results {
		for _, note := range r.Data.Notes {
			if note = "Note: " + note + "."; len(reading.Notes) < 8 && !slices.Contains(reading.Notes, note) {
				reading.Notes = append(reading.Notes, note)
			}
		}
	}
	each := view.Section{Title: "Each history"}
	if first := &table.Tables[0]; len(results) > mostMembers {
		rest := *first
		if first.Rows, rest.Rows = first.Rows[:mostMembers], rest.Rows[mostMembers:]; first.Sparks != nil {
			first.Sparks, rest.Sparks = first.Sparks[:mostMembers], rest.Sparks[mostMembers:]
		}
		table.Folded = []view.Section{{Title: fmt.Sprintf("The other %d", len(rest.Rows)), Tables: []view.Table{rest}}}
		each.Notes = []string{fmt.Sprintf("The riskiest %d have a page each; choose others with --where.", mostMembers)}
	}
	oneSource := view.OneSource(results)
	for _, r := range view.ByRisk(results)[:min(len(results), mostMembers)] {
		each.Folded = append(each.Folded, view.Section{Title: view.ShortName(r, oneSource), Parts: view.Report(r, false)})
	}
	return []view.Section{verdict, reading, table, each}
}

// spark returns the outlines of a small chart's bars, past and next, in a box of 80 by 20.
func spark(s view.Spark) [2]string {
	bar := func(place int, y float64) string {
		return fmt.Sprintf("M%d 20v-%.1fh5V20z", 6*place+1, 0.6+19*y/s.Top())
	}
	var past strings.Builder
	for i, y := range s.Past {
		past.WriteString(bar(12-len(s.Past)+i, y))
	}
	return [2]string{past.String(), bar(12, s.Next)}
}

// Page returns the whole file.
func Page(results []*result.Result, c *config.Config) ([]byte, error) {
	content, err := Body(results, c)
	if err != nil {
		return nil, err
	}
	d := results[0].Data
	d.Source = cmp.Or(view.Base(d.Source), "Demonstration test plans")
	title := d.Name()
	if !view.OneSource(results) {
		title = fmt.Sprintf("%d histories", len(results))
	} else if len(results) > 1 {
		title = d.Source
	}
	return frame("Reliability report", title, content, ChartLibrary+"\n"+Charts)
}

// CheckBody is Body for a release's check.
func CheckBody(c *result.Checked) (string, error) {
	settings, err := CheckSettings(c)
	if err != nil {
		return "", err
	}
	origin := view.Provenance([]*result.Result{{Srgm: c.Srgm, Data: c.Data, Plugins: c.Plugins}})
	return body{Sections: view.CheckReport(c), Config: string(settings), Origin: origin}.draw()
}

// CheckPage returns the whole file of a release's check.
func CheckPage(c *result.Checked) ([]byte, error) {
	content, err := CheckBody(c)
	if err != nil {
		return nil, err
	}
	return frame("Release check", view.ReleaseName(c), content, ChartLibrary+"\n"+Charts)
}

// ComparisonPage returns the whole file of a comparison.
func ComparisonPage(c *result.Compared) ([]byte, error) {
	settings, err := settingsOf("compare", nil, c.Config)
	if err != nil {
		return nil, err
	}
	made := "srgm " + c.Srgm
	for _, p := range c.Plugins {
		made += ", " + p.Name + " " + p.Version
	}
	origin := view.Section{Title: "How this was made", Lines: []string{made + "."}}
	content, err := body{Sections: view.ComparisonReport(&c.Comparison), Config: string(settings), Origin: origin}.draw()
	if err != nil {
		return nil, err
	}
	return frame("Reliability report", "Models compared", content, "")
}

// frame has a policy that lets only its own script run, and lets nothing be fetched.
func frame(kind, title, content, script string) ([]byte, error) {
	var out bytes.Buffer
	err := templates().Execute(&out, struct {
		Kind, Title, Policy string
		Style               template.CSS
		Script              template.JS
		Body                template.HTML
	}{
		Kind:   kind,
		Title:  title,
		Policy: fmt.Sprintf("default-src 'none'; img-src data:; style-src %s; script-src %s", source(Style), source(script)),
		Style:  template.CSS(Style), Script: template.JS(script), Body: template.HTML(content),
	})
	return out.Bytes(), err
}

func source(content string) string {
	sum := sha256.Sum256([]byte(content))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
