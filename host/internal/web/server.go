// Package web serves the page of `srgm serve`.
//
// The server keeps nothing between requests. A request carries its own data and
// settings, and those settings can name no path and no program.
package web

import (
	"context"
	"embed"
	"encoding/json"
	"io"
	"io/fs"
	"net"
	"net/http"
	"path/filepath"
	"slices"

	"github.com/srgm/srgm/examples"
	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/report"
)

//go:embed static
var static embed.FS

const (
	maxUploadBytes = 64 << 20
	// maxRuns is how many uploads are read or analysed at once.
	maxRuns = 2
)

type server struct {
	engine *analysis.Engine
	slots  chan struct{}
	// pluginDirs are those that the server was told to look in.
	pluginDirs []string
}

// catalogue is what the page needs in order to build its forms.
type catalogue struct {
	Models   []result.Model `json:"models"`
	Problems []string       `json:"problems"`
	Examples []string       `json:"examples"`
	// Keys has that of each flag which a message may cite, and Defaults the settings that need not be shown.
	Keys     map[string]string `json:"keys"`
	Defaults config.Config     `json:"defaults"`
}

// Handler returns the site. It learns the plugins' models once.
func Handler(ctx context.Context, engine *analysis.Engine, pluginDirs []string) (http.Handler, error) {
	described, err := describe(ctx, engine)
	if err != nil {
		return nil, err
	}
	page, err := fs.Sub(static, "static")
	if err != nil {
		return nil, err
	}
	s := &server{engine: engine, slots: make(chan struct{}, maxRuns)}
	for _, dir := range pluginDirs {
		absolute, err := filepath.Abs(dir)
		if err != nil {
			return nil, err
		}
		s.pluginDirs = append(s.pluginDirs, absolute)
	}
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.Handle("GET /examples/", http.StripPrefix("/examples/", http.FileServerFS(examples.Files)))
	mux.Handle("GET /report.css", constant("text/css", report.Style))
	mux.Handle("GET /charts.js", constant("text/javascript", report.ChartLibrary+"\n"+report.Charts))
	mux.Handle("GET /api/catalogue", constant("application/json", string(described)))
	mux.Handle("POST /api/settings", s.withUpload(settings, dataOptional))
	mux.Handle("POST /api/previews", s.withUpload(previews, dataNeeded))
	mux.Handle("POST /api/read", s.withUpload(s.read, dataNeeded))
	mux.Handle("POST /api/starter", s.withUpload(s.starter, dataNeeded))
	mux.Handle("POST /api/check", s.withUpload(s.check, dataNeeded))
	mux.Handle("POST /api/analyze", s.withUpload(s.run(analyze), dataNeeded))
	mux.Handle("POST /api/demonstrate", s.withUpload(s.run(demonstrate), dataOptional))
	return guard(mux), nil
}

func describe(ctx context.Context, engine *analysis.Engine) ([]byte, error) {
	models, problems, err := engine.Catalogue(ctx, "*", nil)
	if err != nil { // the page can still read files and plan tests
		problems = append(problems, err.Error())
	}
	c := catalogue{
		Models:   append([]result.Model{}, models...),
		Problems: []string{},
		Keys:     config.Keys(),
		Defaults: config.Default(),
	}
	for _, problem := range problems {
		c.Problems = append(c.Problems, plain.Line("Some models cannot be used: "+problem))
	}
	if c.Examples, err = fs.Glob(examples.Files, "*"); err != nil {
		return nil, err
	}
	return json.Marshal(c)
}

func constant(contentType, content string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType+"; charset=utf-8")
		_, _ = io.WriteString(w, content) // the browser may have gone
	}
}

// guard keeps other sites out. The Host check stops a name that has been
// rebound to this machine, and the Origin check a form or script elsewhere.
func guard(next http.Handler) http.Handler {
	next = http.NewCrossOriginProtection().Handler(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name, _, err := net.SplitHostPort(r.Host)
		if err != nil {
			name = r.Host
		}
		origin := r.Header.Get("Origin")
		if !slices.Contains([]string{"127.0.0.1", "localhost", "::1"}, name) || origin != "" && origin != "http://"+r.Host {
			http.Error(w, "srgm answers only its own page, at localhost or 127.0.0.1", http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy", "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}
