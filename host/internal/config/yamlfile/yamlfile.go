// Package yamlfile reads the project's YAML files strictly: an unknown key or a
// value of the wrong type is an error that names its line.
package yamlfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/srgm/srgm/internal/suggest"
)

const maxBytes = 1 << 20

// Read decodes the file into a T and also returns its tree, which is nil for an
// empty file. A top-level version above newest is refused before all else.
func Read[T any](path string, newest int) (value T, tree *yaml.Node, err error) {
	file, err := os.Open(path)
	if err != nil {
		return value, nil, err
	}
	defer func() { _ = file.Close() }() // only read
	content, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return value, nil, fmt.Errorf("%s: %w", path, err)
	}
	return Decode[T](path, content, newest)
}

// Decode is Read for a file's content. Errors start with its name.
func Decode[T any](name string, content []byte, newest int) (value T, tree *yaml.Node, err error) {
	tree, err = parse(content)
	if err == nil && tree != nil {
		err = cmp.Or(checkVersion(tree, newest), check(tree, reflect.TypeFor[T](), "the file"))
	}
	if err == nil && tree != nil {
		err = tree.Decode(&value)
	}
	if err != nil {
		oneLine := strings.Join(strings.Fields(err.Error()), " ")
		return value, nil, fmt.Errorf("%s: %s", name, strings.TrimPrefix(oneLine, "yaml: "))
	}
	return value, tree, nil
}

func parse(content []byte) (*yaml.Node, error) {
	if len(content) > maxBytes {
		return nil, errors.New("the file is larger than 1 MiB")
	}
	decoder := yaml.NewDecoder(bytes.NewReader(content))
	var document, second yaml.Node
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if err := decoder.Decode(&second); !errors.Is(err, io.EOF) {
		return nil, errors.New("the file holds more than one YAML document; remove the second ---")
	}
	return document.Content[0], nil
}

func checkVersion(tree *yaml.Node, newest int) error {
	for i := 0; tree.Kind == yaml.MappingNode && i < len(tree.Content); i += 2 {
		if tree.Content[i].Value != "version" {
			continue
		}
		node := tree.Content[i+1]
		switch version, err := strconv.Atoi(node.Value); {
		case err != nil || version < 1:
			return fmt.Errorf("line %d: version must be a format version, such as %d", node.Line, newest)
		case version > newest:
			return fmt.Errorf("line %d: the file has format version %d, but this srgm reads up to %d; upgrade srgm", node.Line, version, newest)
		}
	}
	return nil
}

// Decimal drops the leading zeros that would make a whole number octal.
func Decimal(text string) string {
	digits := strings.TrimLeft(text, "+-")
	if digits == "" || strings.Trim(digits, "0123456789_") != "" {
		return text
	}
	return text[:len(text)-len(digits)] + cmp.Or(strings.TrimLeft(digits, "0_"), "0")
}

// Fraction writes a percentage such as 99.9% as a number. Any other text is left as it is.
func Fraction(text string) string {
	number, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	fraction := strings.TrimSpace(number) + "e-2" // a division would leave a rounding error
	if _, err := strconv.ParseFloat(fraction, 64); !isPercent || err != nil {
		return text
	}
	return fraction
}

// readDecimals applies Decimal to a number, or to those in a list.
func readDecimals(node *yaml.Node) {
	if decimal := Decimal(node.Value); decimal != node.Value && (node.Tag == "!!int" || node.Tag == "!!float") {
		node.Value, node.Tag = decimal, "!!int"
	}
	for _, item := range node.Content {
		readDecimals(item)
	}
}

// check compares a node with the type that it will be decoded into.
func check(node *yaml.Node, t reflect.Type, name string) error {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	fault := func(want string) error { return fmt.Errorf("line %d: %s must be %s", node.Line, name, want) }
	hasShorthand := reflect.PointerTo(t).Implements(reflect.TypeFor[yaml.Unmarshaler]())
	if kind := t.Kind(); kind == reflect.Int || kind == reflect.Uint64 || kind == reflect.Float64 || hasShorthand && node.Kind != yaml.MappingNode {
		readDecimals(node)
	}
	switch kind := t.Kind(); {
	case node.Kind == yaml.AliasNode:
		return fault("written out; aliases are not supported")
	case node.Tag == "!!null", hasShorthand && node.Kind != yaml.MappingNode:
	case kind == reflect.Struct || kind == reflect.Map:
		if node.Kind != yaml.MappingNode {
			return fault("a set of key: value lines")
		}
		return checkKeys(node, t)
	case kind == reflect.Slice:
		if node.Kind != yaml.SequenceNode {
			return fault("a list, such as [a, b]")
		}
		for _, item := range node.Content {
			if err := check(item, t.Elem(), "each item of "+name); err != nil {
				return err
			}
		}
	case node.Kind != yaml.ScalarNode:
		return fault("a single value")
	case kind == reflect.Bool && node.Tag != "!!bool":
		return fault("true or false")
	case (kind == reflect.Int || kind == reflect.Uint64) && node.Tag != "!!int":
		return fault("a whole number")
	case kind == reflect.Float64 && node.Tag != "!!int" && node.Tag != "!!float":
		return fault("a number")
	}
	return nil
}

func checkKeys(node *yaml.Node, t reflect.Type) error {
	fields, takesPercent := map[string]reflect.Type{}, map[string]bool{}
	if t.Kind() == reflect.Struct {
		for _, field := range reflect.VisibleFields(t) { // those of an inline struct too
			if key, _, _ := strings.Cut(field.Tag.Get("yaml"), ","); key != "" && key != "-" {
				fields[key] = field.Type
				takesPercent[key] = strings.Contains(field.Tag.Get("rule"), "percent")
			}
		}
	}
	for i := 0; i < len(node.Content); i += 2 {
		key := node.Content[i]
		valueType, known := fields[key.Value]
		if t.Kind() == reflect.Map {
			valueType = t.Elem()
		} else if !known {
			return fmt.Errorf("line %d: unknown key %q; %s", key.Line, key.Value, suggest.Hint(key.Value, slices.Sorted(maps.Keys(fields))))
		}
		if value := node.Content[i+1]; takesPercent[key.Value] && Fraction(value.Value) != value.Value {
			value.Value, value.Tag = Fraction(value.Value), "!!float"
		}
		if err := check(node.Content[i+1], valueType, key.Value); err != nil {
			return err
		}
	}
	return nil
}

// Encode returns a value as YAML, under a comment.
func Encode[T any](comment string, value T) ([]byte, error) {
	buffer := bytes.NewBufferString("# " + comment + "\n")
	encoder := yaml.NewEncoder(buffer)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(value), encoder.Close())
	return buffer.Bytes(), err
}
