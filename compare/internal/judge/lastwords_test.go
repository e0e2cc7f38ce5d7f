package judge

import (
	"testing"

	"github.com/tandem-csp/tandem/compare/internal/process"
)

func TestLastWords(t *testing.T) {
	for _, test := range []struct{ output, errors, want string }{
		{"", "", ", and no output"},
		{"c one\nc two\n", "", `: "c two"`},
		{"c errors so far: 0\n", "no room for the trail\n", `: "no room for the trail"`},
		{"c ERROR: bad arity\nc bye\n", "", `: "c ERROR: bad arity"`},
		{
			"\x1b[91mFatal Error: lists differ in size\x1b[0m\n",
			"Picked up JAVA_TOOL_OPTIONS: -Xss9m\nException in thread \"main\" java.lang.RuntimeException\n\tat Checks.error(Checks.java:3)\n",
			`: "Fatal Error: lists differ in size", "java.lang.RuntimeException"`,
		},
		{"Problem: \n\n*****\n  Line 289 in Class API\n*****\n", "", `: "Problem: Line 289 in Class API"`},
		{"", "AError\nCaused by: BError\nCaused by: CError\nCaused by: DError: deep\n", `: "AError", "Caused by: BError", "Caused by: DError: deep"`},
		{"", "Traceback (most recent call last):\n  File \"error.py\", line 1\n    raise KeyError(name)\nKeyError: 'x'\n", `: "KeyError: 'x'"`},
		{"", "terminate called after throwing 'Bad'\n  what():  empty table\n", `: "terminate called after throwing 'Bad' what():  empty table"`},
		{"", "thread 'main' panicked at a.rs:2:5:\nempty table\nnote: run with a backtrace\n", `: "thread 'main' panicked at a.rs:2:5: empty table"`},
	} {
		if got := lastWords(&process.Result{Output: []byte(test.output), Errors: []byte(test.errors)}); got != test.want {
			t.Errorf("got %s, want %s", got, test.want)
		}
	}
}
