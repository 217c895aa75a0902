; What tree-sitter lets through in PHP. `rules.py` has the rest.

; `declare(strict_types=1)` without its semicolon
(declare_statement [(namespace_definition) (namespace_use_declaration) (class_declaration)] @odd)
; Out of place
(argument (reference_modifier) @odd)
(method_declaration (var_modifier) @odd)
(compound_statement (compound_statement [(namespace_definition) (namespace_use_declaration)] @odd))
(function_definition
  (compound_statement [(namespace_definition) (namespace_use_declaration) (const_declaration)] @odd))
(method_declaration
  (compound_statement [(namespace_definition) (namespace_use_declaration) (const_declaration)] @odd))
; Not a variable
(augmented_assignment_expression
  left: [(function_call_expression) (member_call_expression) (scoped_call_expression)] @odd)
(assignment_expression
  left: [(function_call_expression) (member_call_expression) (scoped_call_expression)] @odd)
; `$this>items[] = 1`
(assignment_expression left: (subscript_expression . [(name) (array_creation_expression)]) @odd)
; `$a =& new A`
(reference_assignment_expression right: (object_creation_expression) @odd)
; Only a class's constant has a type.
(program (const_declaration type: (_) @odd))
