# Completion of jbuild for bash. In ~/.bashrc: source <(jbuild --completion bash)
_jbuild() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} project=() name i
  COMPREPLY=()
  if [[ $word == = ]]; then
    word=
  elif [[ $before == = ]]; then
    before=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  for ((i = 1; i < COMP_CWORD; i++)); do
    case ${COMP_WORDS[i]} in
      --) return ;;
      -C | -f) name=${COMP_WORDS[i + 1]}; project+=("${COMP_WORDS[i]}" "${name/#\~/$HOME}") ;;
    esac
  done
  case $before in
{{#flags}}
{{#choices}}
    {{name}}) mapfile -t COMPREPLY < <(compgen -W '{{choices}}' -- "$word"); return ;;
{{/choices}}
{{#folder}}
    {{name}}) compopt +o default -o dirnames 2>/dev/null; return ;;
{{/folder}}
{{#value}}{{^choices}}{{^folder}}{{^target}}    {{name}}) return ;;
{{/target}}{{/folder}}{{/choices}}{{/value}}{{/flags}}
  esac
  if [[ $word == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W '{{#flags}}{{name}} {{/flags}}' -- "$word")
    return
  fi
  # Not compgen -W, which would expand what a name holds.
  while IFS= read -r name; do
    printf -v name %q "$name"
    [[ $name == "$word"* ]] && COMPREPLY+=("$name")
  done < <("${1/#\~/$HOME}" "${project[@]}" --list --quiet 2>/dev/null)
}
complete -o default -F _jbuild jbuild
