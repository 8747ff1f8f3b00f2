//go:build wiregen

package wiregen

const isWriting = true
