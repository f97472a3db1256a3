package bench

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
)

// stamp notices cheaply that a file was changed after it was read.
type stamp struct {
	path string
	info os.FileInfo
}

// fingerprint returns the digest of a file's contents.
func fingerprint(path string) (string, stamp, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", stamp{}, err
	}
	if !info.Mode().IsRegular() {
		return "", stamp{}, fmt.Errorf("%s is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", stamp{}, err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), stamp{path, info}, err
}

func (s stamp) check() error {
	info, err := os.Stat(s.path)
	if err == nil && (info.Size() != s.info.Size() || !info.ModTime().Equal(s.info.ModTime())) {
		return fmt.Errorf("%s changed while the benchmark ran; start the same command again", s.path)
	}
	return err
}
