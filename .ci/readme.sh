# shellcheck shell=bash
# readme_block LANGUAGE TEXT [FILE]: prints the first fenced block of that language that contains the text.
readme_block() {
    awk -v fence="\`\`\`$1" -v text="$2" '
        $0 == fence { inside = 1; block = ""; next }
        inside && $0 == "```" { inside = 0; if (index(block, text)) { printf "%s", block; found = 1; exit } }
        inside { block = block $0 "\n" }
        END { exit !found }' "${3:-README.md}"
}

# all_blocks LANGUAGE FILE: prints all fenced blocks of that language, one after another.
all_blocks() { awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' "$2"; }
