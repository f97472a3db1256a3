package knob

import (
	"os"
	"strconv"
	"strings"
)

var m = func() map[string]int {
	m := map[string]int{}
	for _, kv := range strings.Split(os.Getenv("K"), ",") {
		if k, v, ok := strings.Cut(kv, "="); ok {
			m[k], _ = strconv.Atoi(v)
		}
	}
	return m
}()

func K(name string, d int) int {
	if v, ok := m[name]; ok {
		return v
	}
	return d
}
