// Package web serves the page of `srgm serve`.
//
// The server keeps nothing between requests. A request carries its own data and
// settings, and those settings have no field for a path or a program.
package web

import (
	"context"
	"embed"
	"encoding/json"
	"io"
	"io/fs"
	"net"
	"net/http"
	"slices"

	"github.com/srgm/srgm/examples"
	"github.com/srgm/srgm/host/internal/analysis"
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
}

// catalogue is what the page needs in order to build its forms.
type catalogue struct {
	Models   []result.Model `json:"models"`
	Problems []string       `json:"problems"`
	Examples []string       `json:"examples"`
}

// Handler returns the site. It learns the plugins' models once.
func Handler(ctx context.Context, engine *analysis.Engine) (http.Handler, error) {
	described, err := describe(ctx, engine)
	if err != nil {
		return nil, err
	}
	page, err := fs.Sub(static, "static")
	if err != nil {
		return nil, err
	}
	s := &server{engine: engine, slots: make(chan struct{}, maxRuns)}
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.Handle("GET /examples/", http.StripPrefix("/examples/", http.FileServerFS(examples.Files)))
	mux.Handle("GET /report.css", constant("text/css", report.Style))
	mux.Handle("GET /charts.js", constant("text/javascript", report.ChartLibrary+"\n"+report.Charts))
	mux.Handle("GET /api/catalogue", constant("application/json", string(described)))
	mux.Handle("POST /api/read", s.withUpload(s.read))
	mux.Handle("POST /api/analyze", s.command(analysis.Analyze))
	mux.Handle("POST /api/demonstrate", s.command(analysis.Demonstrate))
	return guard(mux), nil
}

func describe(ctx context.Context, engine *analysis.Engine) ([]byte, error) {
	models, problems, err := engine.Catalogue(ctx, "*", nil)
	if err != nil { // the page can still read files and plan tests
		problems = append(problems, err.Error())
	}
	c := catalogue{Models: append([]result.Model{}, models...), Problems: []string{}}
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
