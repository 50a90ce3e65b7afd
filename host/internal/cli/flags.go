package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/config/yamlfile"
	"github.com/srgm/srgm/internal/suggest"
)

// singleFlag is a flag that holds one value. It remembers each that it was given, and
// keeps a leading zero from making a whole number octal.
type singleFlag struct {
	pflag.Value
	given []string
}

func (f *singleFlag) Set(text string) error {
	if strings.Contains(f.Type(), "int") {
		text = yamlfile.Decimal(text)
	}
	f.given = append(f.given, text)
	return f.Value.Set(text)
}

func watchFlags(cmd *cobra.Command) {
	for _, flags := range []*pflag.FlagSet{cmd.Flags(), cmd.PersistentFlags()} {
		flags.VisitAll(func(f *pflag.Flag) {
			if _, isList := f.Value.(pflag.SliceValue); !isList && f.Value.Type() != "bool" {
				f.Value = &singleFlag{Value: f.Value}
			}
		})
	}
	for _, sub := range cmd.Commands() {
		watchFlags(sub)
	}
}

func explainFlagError(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if errors.As(err, &unknown) {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
		if nearest, ok := suggest.Nearest("--"+unknown.GetSpecifiedName(), names); ok {
			return fmt.Errorf("%w; did you mean %s?", err, nearest)
		}
	}
	return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
}

// newSet returns a section of the help, which keeps its flags in the order of their adding.
func newSet(title string) *pflag.FlagSet {
	set := pflag.NewFlagSet(title, pflag.ContinueOnError)
	set.SortFlags = false
	return set
}

// withFlags adds groups of flags to a command, and a help text that keeps them apart.
func withFlags(cmd *cobra.Command, groups ...config.Group) *cobra.Command {
	cmd.Flags().SortFlags = false
	own := newSet("Flags")
	own.AddFlagSet(cmd.Flags())
	sets := []*pflag.FlagSet{own}
	for _, group := range groups {
		flags := group.Flags()
		cmd.Flags().AddFlagSet(flags)
		flags.VisitAll(func(f *pflag.Flag) { registerCompletion(cmd, f.Name) })
		sets = append(sets, flags)
	}
	cmd.SetUsageFunc(func(cmd *cobra.Command) error {
		usage := "Usage:\n  " + cmd.UseLine() + "\n"
		if cmd.Example != "" {
			usage += "\nExamples:\n" + cmd.Example + "\n"
		}
		for _, flags := range commonFirst(cmd, append(sets, config.PluginFlags.Flags())) {
			if flags.HasFlags() {
				usage += "\n" + flags.Name() + ":\n" + flags.FlagUsagesWrapped(100)
			}
		}
		_, err := io.WriteString(cmd.OutOrStdout(), usage)
		return err
	})
	return cmd
}

// commonFlags is the annotation that lists the flags which most users of a command need.
const commonFlags = "common flags"

// commonFirst moves those flags from their sets into one that comes first.
func commonFirst(cmd *cobra.Command, sets []*pflag.FlagSet) []*pflag.FlagSet {
	common := newSet("The flags that most people need")
	for name := range strings.FieldsSeq(cmd.Annotations[commonFlags]) {
		common.AddFlag(cmd.Flags().Lookup(name))
	}
	arranged := []*pflag.FlagSet{common}
	for _, set := range sets {
		rest := newSet(set.Name())
		set.VisitAll(func(f *pflag.Flag) {
			if common.Lookup(f.Name) == nil {
				rest.AddFlag(f)
			}
		})
		arranged = append(arranged, rest)
	}
	return arranged
}
