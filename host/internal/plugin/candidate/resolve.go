package candidate

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/internal/protocol"
	"github.com/srgm/srgm/internal/suggest"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// defaultSet names all models that are not opt-in.
const defaultSet = "default"

// ErrNoPlugins is the error of a host that has found no plugin at all.
var ErrNoPlugins = errors.New("no plugins found; put the srgm-plugin-* programs beside srgm, or name their directory with --plugin-dir")

// ErrUnknownPlugin ends the error of a model whose plugin is not here.
var ErrUnknownPlugin = errors.New("`srgm plugin sync` installs the plugins that the config requires")

// Resolve starts the plugins that the config's models need, and no others, and
// returns the candidates. Notes say where an option given with --set was not used.
func Resolve(ctx context.Context, pool *runner.Pool, c *config.Config) (candidates []*Candidate, notes []string, err error) {
	if len(pool.Names()) == 0 {
		return nil, nil, ErrNoPlugins
	}
	if err := pool.CheckUpgrade(); err != nil {
		return nil, nil, err
	}
	entries := c.Models
	if len(entries) == 0 {
		entries = []config.Model{{Name: defaultSet}}
	}
	r := resolver{pool: pool, exclude: c.Exclude}
	var needed []string
	for _, entry := range entries {
		needed = append(needed, r.pluginsFor(entry.Name)...)
	}
	pool.Load(ctx, needed) // side by side; match then finds them running
	for _, entry := range entries {
		matched, err := r.match(ctx, entry.Name)
		if err == nil {
			candidates, err = add(candidates, matched, entry)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if candidates, err = r.withoutExcluded(ctx, candidates); err != nil {
		return nil, nil, err
	}
	if notes, err = applySet(candidates, c.Set); err != nil {
		return nil, nil, r.nameOwner(ctx, err)
	}
	notes = append(notes, r.unlisted(entries)...)
	for _, candidate := range candidates {
		candidate.Seed = c.Seed
		if candidate.Model == nil {
			continue
		}
		if candidate.Options, err = protocol.ResolveOptions(candidate.Model.Description, candidate.Options); err != nil {
			return nil, nil, fmt.Errorf("model %s: %w", candidate.ID(), err)
		}
	}
	return candidates, notes, ctx.Err()
}

type resolver struct {
	pool    *runner.Pool
	exclude []string
}

// split returns the two halves of a pattern; a plugin's name alone is all of it.
func split(pattern string) (plugin, model string) {
	plugin, model, ok := strings.Cut(pattern, "/")
	switch {
	case pattern == defaultSet:
		return "*", "*"
	case !ok:
		return plugin, "*"
	}
	return plugin, model
}

// PluginName returns that of the candidate's plugin, even if that could not be loaded.
func (c *Candidate) PluginName() string {
	plugin, _ := split(c.Name)
	return plugin
}

func matches(pattern, name string) bool {
	pluginPattern, modelPattern := split(pattern)
	ok, _ := path.Match(pluginPattern+"/"+modelPattern, name) // a bad pattern matches nothing
	return ok
}

// pluginsFor lists the plugins that a pattern names, unless all of one is excluded,
// it is no concern of the lock, or it has nothing for the default set.
func (r resolver) pluginsFor(pattern string) []string {
	plugin, _ := split(pattern)
	return slices.DeleteFunc(slices.Clone(r.pool.Names()), func(name string) bool {
		return !r.takesIn(pattern, name) || (r.excludesPlugin(name) || r.pool.Unlisted(name)) && plugin != name
	})
}

// takesIn reports whether a pattern may match some model of a plugin.
func (r resolver) takesIn(pattern, name string) bool {
	if pattern == defaultSet {
		return !r.pool.OnRequest(name)
	}
	plugin, _ := split(pattern)
	return matches(plugin, name+"/*")
}

// unlisted returns a note on the plugins that a pattern would have taken
// in, had the lock listed them.
func (r resolver) unlisted(entries []config.Model) []string {
	names := slices.DeleteFunc(slices.Clone(r.pool.Names()), func(name string) bool {
		return !r.pool.Unlisted(name) || r.excludesPlugin(name) || !slices.ContainsFunc(entries, func(m config.Model) bool {
			plugin, _ := split(m.Name)
			return plugin != name && r.takesIn(m.Name, name)
		})
	})
	if len(names) == 0 {
		return nil
	}
	return []string{"left out, because srgm.lock does not list them: " + strings.Join(names, ", ") + "; `srgm plugin lock` adds them"}
}

func (r resolver) excludesPlugin(name string) bool {
	return slices.ContainsFunc(r.exclude, func(pattern string) bool { return matches(pattern, name+"/*") })
}

func (r resolver) match(ctx context.Context, pattern string) ([]*Candidate, error) {
	var matched []*Candidate
	plugin, model := split(pattern)
	isNamed := pattern != defaultSet
	for _, p := range r.pool.Load(ctx, r.pluginsFor(pattern)) {
		if p.Err != nil {
			name := p.Name + "/*"
			if plugin == p.Name {
				name = p.Name + "/" + model
			}
			matched = append(matched, &Candidate{Name: name, CountedOn: isNamed || r.pool.CountsOn(p.Name), Err: fmt.Errorf("plugin %s: %w", p.Name, p.Err)})
		}
		for _, m := range p.Models {
			if matches(pattern, m.Name) && (pattern != defaultSet || !m.Description.GetOptIn()) {
				matched = append(matched, &Candidate{
					Name:      m.Name,
					Model:     m,
					Named:     isNamed,
					CountedOn: isNamed || r.pool.CountsOn(p.Name) && !p.Bundled(),
					sweptIn:   plugin != p.Name && r.pool.OnRequest(p.Name),
				})
			}
		}
	}
	if len(matched) == 0 && pattern != defaultSet {
		return nil, r.unknown(ctx, pattern)
	}
	return matched, nil
}

// nameOwner rewords the error of an unknown option that belongs to a plugin which
// runs only on request. It passes any other error on.
func (r resolver) nameOwner(ctx context.Context, err error) error {
	unknown, ok := errors.AsType[*unknownOptionError](err)
	if !ok {
		return err
	}
	names := slices.DeleteFunc(slices.Clone(r.pool.Names()), func(name string) bool { return !r.pool.OnRequest(name) })
	for _, p := range r.pool.Load(ctx, names) {
		for _, m := range p.Models {
			if protocol.FindOption(m.Description, unknown.key).GetType() == pb.OptionType_OPTION_TYPE_TEXT {
				remedy := fmt.Sprintf("it belongs to %s, so give --model %s, or --model default,%[2]s", m.Name, p.Name)
				return &unknownOptionError{key: unknown.key, remedy: remedy}
			}
		}
	}
	return err
}

// unknown starts every plugin, to have all the names to suggest from.
func (r resolver) unknown(ctx context.Context, pattern string) error {
	var names []string
	for _, p := range r.pool.Load(ctx, r.pool.Names()) {
		names = append(names, p.Name+"/*")
		for _, m := range p.Models {
			names = append(names, m.Name)
		}
	}
	nearest, ok := suggest.Nearest(pattern, names)
	if !strings.Contains(pattern, "/") {
		short := slices.Clone(names)
		for i, name := range names {
			short[i] = path.Base(strings.TrimSuffix(name, "/*"))
		}
		if near, found := suggest.Nearest(pattern, short); found {
			nearest, ok = names[slices.Index(short, near)], true
		}
	}
	if ok {
		return fmt.Errorf("unknown model %q; did you mean %q?", pattern, nearest)
	}
	if plugin, _ := split(pattern); protocol.ValidName(plugin) && !slices.Contains(r.pool.Names(), plugin) {
		return fmt.Errorf("unknown model %q; `srgm models` lists them, and %w", pattern, ErrUnknownPlugin)
	}
	return fmt.Errorf("unknown model %q; `srgm models` lists them", pattern)
}

// add appends the models of one entry. A later entry for the same model, with
// no label, adds its options to the earlier one.
func add(candidates, matched []*Candidate, entry config.Model) ([]*Candidate, error) {
	if entry.Label != "" && len(matched) > 1 {
		return nil, fmt.Errorf("the label %q is on %q, which is several models; a label names one", entry.Label, entry.Name)
	}
	for _, key := range slices.Sorted(maps.Keys(entry.Options)) {
		if _, err := setOption(matched, key, entry.Options[key]); err != nil {
			return nil, fmt.Errorf("model %s: %w", entry.Name, err)
		}
	}
	for _, c := range matched {
		c.Label = entry.Label
		i := slices.IndexFunc(candidates, func(other *Candidate) bool { return other.ID() == c.ID() })
		if i < 0 {
			candidates = append(candidates, c)
			continue
		}
		if c.Label != "" || candidates[i].Label != "" {
			return nil, fmt.Errorf("two models are labelled %q; give each its own label", c.ID())
		}
		candidates[i].Named = candidates[i].Named || c.Named
		candidates[i].CountedOn = candidates[i].CountedOn || c.CountedOn
		candidates[i].sweptIn = candidates[i].sweptIn && c.sweptIn
		for key, value := range c.Options {
			if earlier, ok := candidates[i].Options[key]; ok && earlier != value {
				return nil, fmt.Errorf("model %s is listed twice, with different values of %s; to run both, give each a label", c.Name, key)
			}
			candidates[i].set(key, value)
		}
	}
	return candidates, nil
}

func (r resolver) withoutExcluded(ctx context.Context, candidates []*Candidate) ([]*Candidate, error) {
	for _, pattern := range r.exclude {
		before := len(candidates)
		candidates = slices.DeleteFunc(candidates, func(c *Candidate) bool { return matches(pattern, c.Name) || c.Label == pattern })
		wholePlugin := slices.ContainsFunc(r.pool.Names(), func(name string) bool { return matches(pattern, name+"/*") })
		if len(candidates) < before || wholePlugin {
			continue
		}
		if _, err := (resolver{pool: r.pool}).match(ctx, pattern); err != nil {
			return nil, fmt.Errorf("exclude: %w", err)
		}
	}
	if len(candidates) == 0 {
		return nil, errors.New("no model is left to run; exclude fewer, or name some with --model")
	}
	return candidates, nil
}
