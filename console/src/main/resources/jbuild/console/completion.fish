# Completion of jbuild for fish. In config.fish: jbuild --completion fish | source
function __jbuild_targets
    set -l words (commandline -opc)
    set -l project
    for flag in -C -f
        if set -l i (contains -i -- $flag $words)
            set -a project $flag (string replace -r '^~' $HOME -- $words[(math $i + 1)])
        end
    end
    $words[1] $project --list --quiet 2>/dev/null
end

complete -c jbuild -a '(__jbuild_targets)' -d target
{{#flags}}
complete -c jbuild {{#long}}-l{{/long}}{{^long}}-s{{/long}} {{bare}} -d '{{help}}'{{#value}} -r{{^file}} -f{{/file}}{{/value}}{{#choices}} -a '{{choices}}'{{/choices}}{{#folder}} -a '(__fish_complete_directories)'{{/folder}}{{#target}} -a '(__jbuild_targets)'{{/target}}
{{/flags}}
