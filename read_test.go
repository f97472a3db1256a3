package sts

import (
	"strings"
	"testing"

	"github.com/sts/sts/qbf"
)

func TestReadRecognisesTheFormat(t *testing.T) {
	for text, isCircuit := range map[string]bool{
		"c f(x) = y\np cnf 1 1 c (small)\n1 0":                  false,
		"#QCIR-G14\np cnf 1 1\n1 0":                             false,
		"#QCIR-G14\nexists\n(x)\noutput(x)":                     true,
		"\xef\xbb\xbfc = and()\np = and(c)\noutput(p)":          true,
		strings.Repeat("# long\n", 1e5) + "free(x)\noutput(-x)": true,
	} {
		f, _, err := Read(strings.NewReader(text), "f", qbf.ReadOptions{})
		if _, got := f.(*qbf.Circuit); err != nil || got != isCircuit {
			t.Errorf("%.40q: got %T, %v", text, f, err)
		}
	}
	if f, _, err := Read(strings.NewReader(""), "f", qbf.ReadOptions{}); f != nil || err == nil {
		t.Errorf("empty input gives %v, %v", f, err)
	}
}
