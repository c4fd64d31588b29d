# Each scenario's own stages, and each chunk of a scattered stage.
for copy in plan.copies:

    rule:
        name:
            copy.name
        input:
            copy.inputs,
        output:
            copy.outputs,
        log:
            copy.logs,
        localrule: copy.local
        resources:
            **copy.resources,
        params:
            **copy.params,
        shell:
            copy.command
