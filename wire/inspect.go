package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/inspect"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func init() {
	inspect.Schema = func(t reflect.Type) (*schema.Node, error) {
		n, err := planFor(t, "")
		if err != nil {
			return nil, err
		}
		return &n.Node, nil
	}
	inspect.Encoder = func(node *schema.Node) inspect.EncodeFunc {
		n, _ := compile(node)
		return func(p, scope mem.Ptr) ([]byte, bool) {
			b, f := encodeAside(n, p, scope, newDepthBudget(defaultMaxDepth))
			return b, f == nil
		}
	}
}
