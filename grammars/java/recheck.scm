; What tree-sitter lets through in Java.

; `import a;`
(import_declaration (identifier) @odd .)
; Declarations that are out of place or incomplete
(if_statement [(local_variable_declaration) (class_declaration)] @odd)
(while_statement (local_variable_declaration) @odd)
(for_statement body: (local_variable_declaration) @odd)
(enhanced_for_statement (local_variable_declaration) @odd)
(labeled_statement (local_variable_declaration) @odd)
(constant_declaration (variable_declarator !value) @odd)
(formal_parameters (spread_parameter) . "," @odd)
(spread_parameter (variable_declarator (dimensions) @odd))
(try_statement body: (_) @odd .)
(array_type (void_type) @odd)
(block (class_declaration (modifiers ["public" "protected" "private" "static"] @odd)))
; Expressions that are no statements
(for_statement
  update: [(identifier) (field_access) (binary_expression) (unary_expression)] @odd)
(for_statement init: [(identifier) (field_access) (binary_expression)] @odd)
; Modifiers
(modifiers ["public" "protected" "private"] ["public" "protected" "private"] @odd)
(local_variable_declaration (modifiers ["public" "protected" "private" "static"] @odd))
[(local_variable_declaration (void_type) @odd) (field_declaration (void_type) @odd)]
; Keywords as names
([(identifier) (type_identifier)] @odd
 (#any-of? @odd
  "abstract" "assert" "boolean" "break" "byte" "case" "catch" "char" "class" "const" "continue"
  "default" "do" "double" "else" "enum" "extends" "false" "final" "finally" "float" "for" "goto"
  "if" "implements" "import" "instanceof" "int" "interface" "long" "native" "new" "null" "package"
  "private" "protected" "public" "return" "short" "static" "super" "switch" "this" "throw" "throws"
  "true" "try" "void" "while"))
; Malformed literals
((string_fragment) @odd (#match? @odd "\n"))
((escape_sequence) @odd (#not-match? @odd "^.[btnfrs\"'\\\\0-7\r\n]|^.u[0-9a-fA-Fu]{4}"))
((character_literal) @odd
 (#not-match? @odd "^'(?:.|\\\\[btnfrs\"'\\\\]|\\\\[0-7u].*)'$"))
((string_literal . "\"\"\"") @odd (#not-match? @odd "^...[ \t\f]*[\r\n]"))
