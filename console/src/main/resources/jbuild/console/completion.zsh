#compdef jbuild
# Completion of jbuild for zsh. In ~/.zshrc, after compinit: source <(jbuild --completion zsh)
_jbuild_targets() {
  local -a project names
  [[ -n ${opt_args[-C]} ]] && project+=(-C "${${(Q)opt_args[-C]}/#\~/$HOME}")
  [[ -n ${opt_args[-f]} ]] && project+=(-f "${(Q)opt_args[-f]}")
  names=(${(f)"$(${${(Q)words[1]}/#\~/$HOME} $project --list --quiet 2>/dev/null)"})
  _wanted targets expl target compadd -a names || _files
}

_jbuild() {
  _arguments -s -S \
{{#flags}}
    '{{name}}{{#value}}{{#long}}={{/long}}{{^long}}+{{/long}}{{/value}}[{{help}}]{{#value}}:value:{{#choices}}({{choices}}){{/choices}}{{#folder}}_files -/{{/folder}}{{#file}}_files{{/file}}{{#target}}_jbuild_targets{{/target}}{{/value}}' \
{{/flags}}
    '*:target:_jbuild_targets'
}

if [[ ${funcstack[1]} == _jbuild ]]; then
  _jbuild "$@"
else
  compdef _jbuild jbuild
fi
