package wire

import "github.com/strictwire/strictwire/wire/internal/layout"

// Describe returns the layout of T as a spec would table it, in Markdown: for each struct and union its least size, and
// for each field its offset where that is fixed, its size, encoding, bounds and condition. Defaults are resolved.
// The wording may change. The error is a [*TypeError].
func Describe[T any](opts ...Option) (string, error) {
	codec, err := Compile[T](opts...)
	if err != nil {
		return "", err
	}
	return layout.Describe(codec.untyped.plan.Source), nil
}
