package jobs

import (
	"encoding/gob"
	"fmt"
	"io"
	"os"

	"github.com/sts/sts/internal/atomicfile"
)

// Save leaves a value in a file for another process of the same program.
func Save[T any](path string, value T) error {
	return atomicfile.Write(path, func(w io.Writer) error { return gob.NewEncoder(w).Encode(value) })
}

// Load reads what [Save] wrote.
func Load[T any](path string) (value T, err error) {
	file, err := os.Open(path)
	if err != nil {
		return value, err
	}
	defer func() { _ = file.Close() }()
	if err := gob.NewDecoder(file).Decode(&value); err != nil {
		return value, fmt.Errorf("%s: %w", path, err)
	}
	return value, nil
}
