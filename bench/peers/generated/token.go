// Package generated holds a record for tinylib/msgp, and the code that it generates for that.
package generated

//go:generate go run github.com/tinylib/msgp@v1.6.5 -io=false -tests=false
//msgp:tuple Token

// Token is the small record of the benchmarks. As a tuple it has no field names, which is msgp's fastest form.
type Token struct {
	Name, Symbol string
	Supply       uint64
	Decimals     uint32
	Mutable      bool
	Rate         float64
}
