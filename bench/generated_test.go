package bench_test

import (
	"testing"

	"github.com/strictwire/strictwire/bench/internal/byhand"
	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/wire/wiregen"
)

//go:generate go test -tags wiregen -count=1 -run TestGenerated

func shapeType[T any]() wiregen.Type { return wiregen.For[sample.WithCode[T]]() }

func TestGenerated(t *testing.T) {
	wiregen.Generate(t, "shapes_gen_test.go",
		shapeType[byhand.Words](),
		shapeType[byhand.Varints](),
		shapeType[byhand.Rows](),
		shapeType[byhand.Row](),
		shapeType[byhand.Accounts](),
		shapeType[byhand.Token](),
		shapeType[byhand.Table](),
		shapeType[byhand.Records](),
		shapeType[byhand.Readings](),
		shapeType[byhand.Chunks](),
		shapeType[byhand.Balances](),
		shapeType[byhand.Tree](),
		shapeType[byhand.Heights](),
		shapeType[byhand.Payment](),
		shapeType[byhand.Archive](),
		shapeType[byhand.Ledger](),
	)
}
