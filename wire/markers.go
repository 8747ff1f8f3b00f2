package wire

// Union marks a struct as a union when it is the type of the first field, named _. That field's tag is the encoding
// of the discriminant, or is absent if the union is used with switch=. Every other field is an arm: a pointer tagged
// case=N. Exactly one arm is set.
type Union struct{}
