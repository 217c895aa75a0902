; What tree-sitter lets through in JavaScript and TypeScript.

; f(a, , b)
(arguments ["(" ","] . "," @odd)
(object ["{" ","] . "," @odd)
(object_pattern ["{" ","] . "," @odd)
(named_imports "{" . "," @odd)
(export_clause "{" . "," @odd)

; a && b = c
(binary_expression
  [(assignment_expression) (augmented_assignment_expression) (arrow_function) (yield_expression)]
  @odd)
(unary_expression [(assignment_expression) (augmented_assignment_expression) (arrow_function)] @odd)
(await_expression [(assignment_expression) (arrow_function)] @odd)
(ternary_expression condition: (arrow_function) @odd)
(subscript_expression object: [(arrow_function) (update_expression)] @odd)
(member_expression object: [(arrow_function) (update_expression)] @odd)
(call_expression function: [(arrow_function) (update_expression)] @odd)

; (a + b) = c, and f()++
(assignment_expression left: (parenthesized_expression) @odd)
(augmented_assignment_expression left: (parenthesized_expression) @odd)
(for_in_statement left: (parenthesized_expression) @odd)
(update_expression
  [(number) (string) (template_string) (call_expression) (parenthesized_expression) (object)
   (array) (this) (unary_expression) (update_expression) (new_expression) (true) (false) (null)
   (assignment_expression)] @odd)

; {...rest, a}
(array_pattern (rest_pattern) . "," @odd)
(object_pattern (rest_pattern) . "," @odd)
(object_pattern (rest_pattern [(object_pattern) (array_pattern)] @odd))

; const a;
(variable_declarator name: [(object_pattern) (array_pattern)] !value) @odd

; if (a) const b = c
(if_statement
  [(lexical_declaration) (class_declaration) (generator_function_declaration) (import_statement)
   (export_statement)] @odd)
(else_clause [(lexical_declaration) (class_declaration) (generator_function_declaration)] @odd)
(labeled_statement [(lexical_declaration) (class_declaration) (generator_function_declaration)] @odd)
(while_statement body: [(declaration) (export_statement)] @odd)
(for_statement body: (declaration) @odd)
(for_in_statement body: (declaration) @odd)
(do_statement body: (declaration) @odd)
(with_statement body: (declaration) @odd)

; for (let a = 0 of b)
(for_in_statement value: (_) "of" @odd)
(for_in_statement "of" right: (sequence_expression) @odd)
(for_in_statement "await" "in" @odd)

(try_statement !handler !finalizer) @odd
(expression_statement . [(object) (function_expression) (generator_function) (class)] @odd)
(export_statement "default" [(lexical_declaration) (variable_declaration)] @odd)

; row => { x: row.a, y: row.b }, where the braces are a block
(arrow_function body: (object) @odd)

; Keywords as names. `default` is one in `import {default as a}`.
([(identifier) (shorthand_property_identifier) (shorthand_property_identifier_pattern)] @odd
 (#any-of? @odd
  "break" "case" "catch" "class" "const" "continue" "debugger" "delete" "do" "else" "enum"
  "export" "extends" "false" "finally" "for" "function" "if" "import" "in" "instanceof" "new"
  "null" "return" "super" "switch" "this" "throw" "true" "try" "typeof" "var" "void" "while"
  "with"))

; "C:\xampp"
((escape_sequence) @odd
 (#match? @odd "^.(?:x(?![0-9a-fA-F]{2})|u(?![0-9a-fA-F]{4}|[{]0*(?:10|[0-9a-fA-F])?[0-9a-fA-F]{1,4}[}]))"))
