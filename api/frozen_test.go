package api

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/bufbuild/protocompile"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

const module = "github.com/srgm/srgm/"

var update = flag.Bool("update", false, "add new features to v1.txt")

// frozenNames gives stored types the names under which their keys were frozen.
// Where such a type lives in the host is no part of the API.
var frozenNames = strings.NewReplacer(
	"config.Input", "input.Options",
	"runner.Lock", "plugins.Lock",
	"runner.Pin", "plugins.Pin",
	"result.Direction", "result.Verdict",
	"require_growth *bool", "require_growth bool", // the pointer only tells false from absent
)

// Each feature is a line, so an incompatible change is a line that has gone.
// Updating can only add lines.
func TestFrozenAPIIsKept(t *testing.T) {
	current := slices.Concat(goFeatures(t), protoFeatures(parseProto(t)))
	content, err := os.ReadFile("v1.txt")
	if err != nil {
		t.Fatal(err)
	}
	frozen := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' })
	for _, feature := range frozen {
		if !slices.Contains(current, feature) {
			t.Errorf("removed or changed, which breaks plugins or stored files: %s", feature)
		}
	}
	for _, feature := range current {
		if slices.Contains(frozen, feature) {
			continue
		}
		if frozen = append(frozen, feature); !*update {
			t.Errorf("new; if it is meant to be kept for ever, run `make api`: %s", feature)
		}
	}
	if *update {
		slices.Sort(frozen)
		if err := os.WriteFile("v1.txt", []byte(strings.Join(frozen, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestGeneratedCodeMatchesProto(t *testing.T) {
	if !proto.Equal(protodesc.ToFileDescriptorProto(parseProto(t)), protodesc.ToFileDescriptorProto(pb.File_srgmv1_plugin_proto)) {
		t.Error("plugin.proto has changed; run `make proto`")
	}
}

func goList(t *testing.T, args ...string) []string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...).Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

// goFeatures lists what the SDK exports, and the keys of the stored formats.
func goFeatures(t *testing.T) (features []string) {
	t.Helper()
	public := []string{"sdk", "sdk/nhpp", "sdk/sdktest", "host"}
	stored := []string{"host/internal/result", "host/internal/config", "host/internal/plugin/runner", "host/internal/analysis/study"}
	exports := map[string]string{}
	for _, line := range goList(t, "-export", "-f", "{{.ImportPath}} {{.Export}}", "../sdk/...", "../host/...") {
		path, file, _ := strings.Cut(line, " ")
		exports[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for _, path := range slices.Concat(public, stored) {
		pkg, err := packages.Import(module + path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			switch object := pkg.Scope().Lookup(name); {
			case !object.Exported() || name == "Limits" && pkg.Name() == "config": // its keys are its holders'
			case slices.Contains(public, path):
				features = append(features, objectFeatures(pkg.Name()+"."+name, object)...)
			default:
				for _, key := range storedKeys(pkg.Name()+"."+name, object) {
					features = append(features, frozenNames.Replace(key))
				}
			}
		}
	}
	return features
}

func objectFeatures(name string, object types.Object) []string {
	if constant, ok := object.(*types.Const); ok {
		return []string{fmt.Sprintf("go const %s %s = %s", name, spell(object.Type()), constant.Val().ExactString())}
	}
	if _, ok := object.(*types.TypeName); !ok {
		return []string{fmt.Sprintf("go %s %s", name, spell(object.Type()))}
	}
	features := []string{fmt.Sprintf("go type %s %s", name, spell(object.Type().Underlying()))}
	if structure, ok := object.Type().Underlying().(*types.Struct); ok {
		features = []string{fmt.Sprintf("go type %s struct", name)}
		if types.Comparable(structure) {
			features = append(features, fmt.Sprintf("go type %s comparable", name))
		}
		for field := range structure.Fields() {
			if field.Exported() {
				features = append(features, fmt.Sprintf("go field %s.%s %s", name, field.Name(), spell(field.Type())))
			}
		}
	}
	for method := range object.Type().(*types.Named).Methods() {
		if method.Exported() {
			features = append(features, fmt.Sprintf("go method (%s).%s %s", spell(method.Signature().Recv().Type()), method.Name(), spell(method.Type())))
		}
	}
	return features
}

// spell writes a type without the names of a function's parameters.
func spell(t types.Type) string {
	if signature, ok := t.(*types.Signature); ok {
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var variables []*types.Var
			for v := range tuple.Variables() {
				variables = append(variables, types.NewParam(token.NoPos, nil, "", v.Type()))
			}
			return types.NewTuple(variables...)
		}
		t = types.NewSignatureType(nil, nil, nil, unnamed(signature.Params()), unnamed(signature.Results()), signature.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}

func storedKeys(name string, object types.Object) (features []string) {
	structure, ok := object.Type().Underlying().(*types.Struct)
	for i := 0; ok && i < structure.NumFields(); i++ {
		if field := structure.Field(i); field.Embedded() && slices.Contains([]string{"When", "Limits", "Figure"}, field.Name()) { // its keys are its holder's
			features = append(features, storedKeys(name, field)...)
		}
		for _, format := range []string{"json", "yaml"} {
			if key, _, _ := strings.Cut(reflect.StructTag(structure.Tag(i)).Get(format), ","); key != "" && key != "-" {
				features = append(features, fmt.Sprintf("%s %s %s %s", format, name, key, spell(structure.Field(i).Type())))
			}
		}
	}
	return features
}

func parseProto(t *testing.T) protoreflect.FileDescriptor {
	t.Helper()
	compiler := protocompile.Compiler{Resolver: &protocompile.SourceResolver{ImportPaths: []string{"../sdk/proto"}}}
	files, err := compiler.Compile(t.Context(), "srgmv1/plugin.proto")
	if err != nil {
		t.Fatal(err)
	}
	return files[0]
}

func protoFeatures(file protoreflect.FileDescriptor) (features []string) {
	description := protodesc.ToFileDescriptorProto(file)
	add := func(format string, args ...any) {
		features = append(features, fmt.Sprintf("proto %s.", description.GetPackage())+fmt.Sprintf(format, args...))
	}
	for _, message := range description.GetMessageType() {
		add("%s message", message.GetName())
		for _, f := range message.GetField() {
			kind := f.GetLabel().String() + " " + f.GetType().String() + f.GetTypeName()
			for _, entry := range message.GetNestedType() {
				if strings.HasSuffix(f.GetTypeName(), "."+entry.GetName()) {
					kind = fmt.Sprintf("map %s %s", entry.GetField()[0].GetType(), entry.GetField()[1].GetType())
				}
			}
			add("%s.%s = %d %s presence=%t", message.GetName(), f.GetName(), f.GetNumber(), kind, f.OneofIndex != nil)
		}
	}
	for _, enum := range description.GetEnumType() {
		for _, value := range enum.GetValue() {
			add("%s.%s = %d", enum.GetName(), value.GetName(), value.GetNumber())
		}
	}
	for _, service := range description.GetService() {
		for _, m := range service.GetMethod() {
			add("%s.%s(%s stream=%t) %s stream=%t", service.GetName(), m.GetName(), m.GetInputType(), m.GetClientStreaming(), m.GetOutputType(), m.GetServerStreaming())
		}
	}
	return features
}
