// Reads paths, one per line, and prints those that gofmt's parser rejects.
// Usage: go run benchmarks/references/gofmt.go < paths
package main

import (
	"bufio"
	"fmt"
	"go/parser"
	"go/token"
	"os"
)

func main() {
	const mode = parser.ParseComments | parser.SkipObjectResolution
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
		if _, err := parser.ParseFile(token.NewFileSet(), paths.Text(), nil, mode); err != nil {
			fmt.Println(paths.Text())
		}
	}
}
