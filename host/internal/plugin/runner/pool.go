// Package runner finds, starts, calls and installs plugins. It trusts neither
// a plugin's behaviour nor its replies.
package runner

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// Pool holds the plugins that were found, and starts each when first needed.
type Pool struct {
	plugins map[string]*Plugin
	names   []string
	lock    *Lock
}

// Plugin is all the binaries of one name. Once loaded, it is one of them.
type Plugin struct {
	Name string
	// Err is why the plugin could not be loaded; then only Path may be set too.
	Err     error
	Path    string
	Version string
	Summary string
	Models  []*Model

	settings *Settings
	binaries []Binary
	load     sync.Once
	recalled *pb.Description // if it was loaded without being started
	bundled  bool

	mu        sync.Mutex // one call at a time: a plugin uses every core for it
	running   *connection
	crashes   map[string]int // by model
	inOrder   bool           // as its connection is
	hangs     int
	answered  bool
	ended     error             // why it is not started again
	abandoned map[string]string // why these models are not asked again
}

// NewPool looks for plugins but starts none.
func NewPool(settings Settings) *Pool {
	pool := &Pool{plugins: map[string]*Plugin{}, lock: settings.Lock}
	add := func(name string) *Plugin {
		if pool.plugins[name] == nil {
			pool.plugins[name] = &Plugin{Name: name, settings: &settings, crashes: map[string]int{}, abandoned: map[string]string{}}
			pool.names = append(pool.names, name)
		}
		return pool.plugins[name]
	}
	for _, binary := range Discover(settings.Dirs) {
		p := add(binary.Name)
		p.binaries = append(p.binaries, binary)
	}
	// A plugin that the project counts on is reported when it is missing.
	for name := range settings.Constraints {
		add(name)
	}
	for _, pin := range settings.Lock.pins() {
		add(pin.Name)
	}
	slices.Sort(pool.names)
	return pool
}

// Names lists the plugins in alphabetical order.
func (pool *Pool) Names() []string { return pool.names }

// Required lists the plugins that the config requires.
func (pool *Pool) Required() []string {
	return slices.DeleteFunc(slices.Clone(pool.names), func(name string) bool { return !pool.plugins[name].isRequired() })
}

// CountsOn reports whether the config requires a plugin, or the lock pins it. A sync pins only
// what has a source, so beside its lock the project's own plugins count too.
func (pool *Pool) CountsOn(name string) bool {
	p := pool.plugins[name]
	if p.isRequired() || pool.lock.pin(name) != nil {
		return true
	}
	isSynced := pool.lock != nil && pool.lock.Bundled
	return isSynced && p.isProjects()
}

func (p *Plugin) isRequired() bool { return p.settings.Constraints[p.Name] != nil }

// InPlace returns a binary of each plugin that is counted on, or why there is none. It starts only
// a required plugin whose version nothing else tells.
func (pool *Pool) InPlace(ctx context.Context) (present []Binary, err error) {
	for _, name := range pool.names {
		if !pool.CountsOn(name) {
			continue
		}
		allowed, rejected, refusal := pool.plugins[name].allowed()
		if len(allowed) == 0 {
			return nil, fmt.Errorf("plugin %s: %w", name, pool.plugins[name].absence(rejected, refusal))
		}
		isVersionUnknown := allowed[0].Version == "" && pool.lock.pin(name) == nil
		if isVersionUnknown && pool.plugins[name].isRequired() {
			if err := pool.Load(ctx, []string{name})[0].Err; err != nil {
				return nil, fmt.Errorf("plugin %s: %w", name, err)
			}
		}
		present = append(present, allowed[0])
	}
	return present, nil
}

// Load learns the models of the named plugins, side by side, and returns them, loaded or not.
func (pool *Pool) Load(ctx context.Context, names []string) []*Plugin {
	loaded := make([]*Plugin, len(names))
	var wg sync.WaitGroup
	for i, name := range names {
		p := pool.plugins[name]
		loaded[i] = p
		wg.Go(func() { p.load.Do(func() { p.Err = p.choose(ctx) }) })
	}
	wg.Wait()
	return loaded
}

// Close ends every plugin and waits until they are gone.
func (pool *Pool) Close() {
	var wg sync.WaitGroup
	for _, p := range pool.plugins {
		wg.Go(func() {
			p.mu.Lock()
			defer p.mu.Unlock()
			p.stop()
			p.ended = context.Canceled
		})
	}
	wg.Wait()
}

// Unused returns the binaries of this name that were passed over.
func (p *Plugin) Unused() []Binary {
	return slices.DeleteFunc(slices.Clone(p.binaries), func(b Binary) bool { return b.Path == p.Path })
}

// choose starts the first binary that the lock and the constraint allow. If that
// one is broken no other is tried, since the user expects that one.
func (p *Plugin) choose(ctx context.Context) error {
	allowed, rejected, refusal := p.allowed()
	for _, binary := range allowed {
		description, err := p.describe(ctx, binary.Path)
		if err != nil {
			p.Path = binary.Path
			return err
		}
		if p.settings.Constraints[p.Name].allows(description.GetVersion()) {
			p.adopt(binary.Path, description)
			return nil
		}
		rejected = append(rejected, description.GetVersion())
		p.stop()
	}
	return p.absence(rejected, refusal)
}

// allowed returns the binaries that may be started. Of the others it returns the versions
// that are out of range, and the lock's last refusal.
func (p *Plugin) allowed() (allowed []Binary, rejected []string, refusal error) {
	for _, binary := range p.binaries {
		if binary.Version != "" && !p.settings.Constraints[p.Name].allows(binary.Version) {
			rejected = append(rejected, binary.Version)
		} else if err := p.verify(binary.Path); err != nil {
			refusal = err
		} else {
			allowed = append(allowed, binary)
		}
	}
	return allowed, rejected, refusal
}

// absence says why no binary will do.
func (p *Plugin) absence(rejected []string, refusal error) error {
	remedy := "add it with `srgm plugin install`, or give it a source and run `srgm plugin sync`"
	if p.settings.Sources[p.Name] != "" {
		remedy = "run `srgm plugin sync`"
	} else if !p.isRequired() {
		remedy += "; if it is no longer wanted, run `srgm plugin lock`"
	}
	switch {
	case refusal != nil:
		return refusal
	case len(rejected) > 0:
		return fmt.Errorf("the config requires version %s, but there is only %s; %s", p.settings.Constraints[p.Name], strings.Join(rejected, ", "), remedy)
	}
	return fmt.Errorf("the config or srgm.lock requires it, but there is no %s; %s", FilePrefix+p.Name, remedy)
}

// describe starts a binary, unless what it would say is remembered.
func (p *Plugin) describe(ctx context.Context, path string) (description *pb.Description, err error) {
	var m memo
	if p.settings.Remember {
		m = memoOf(path)
	}
	p.recalled = m.recall()
	if p.recalled != nil {
		return p.recalled, nil
	}
	p.running, err = connect(ctx, path, p.settings.Limits)
	if err != nil {
		return nil, err
	}
	m.keep(p.running.description)
	return p.running.description, nil
}

func (p *Plugin) adopt(path string, description *pb.Description) {
	p.Path, p.Version, p.Summary = path, description.GetVersion(), description.GetSummary()
	p.bundled = p.settings.isBundled(path)
	for _, m := range description.GetModels() {
		p.Models = append(p.Models, newModel(p, m))
	}
}

// Start has the plugin ready for work that is to come. If it cannot start, that work is told why.
func (p *Plugin) Start(ctx context.Context) {
	p.mu.Lock()
	defer p.mu.Unlock()
	_ = p.ensureRunning(ctx)
}

// Forget ends the process, and with it all that it has seen.
func (p *Plugin) Forget() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stop()
}

func (p *Plugin) stop() {
	if p.running != nil {
		p.running.close()
		p.running = nil
	}
}
