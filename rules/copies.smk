from tohora.workflow.rule import resources_of
from tohora.workflow.ticket import dotted

# Each scenario's own jobs, and each chunk of a scattered stage. They are rules of their own, since
# a rule with wildcards cannot be a target, and its outputs cannot name each job's own stamp. They
# take the resources of their stage's rule, as --set-resources has left them.
for job in study.copies():

    rule:
        name:
            dotted(job.name)
        input:
            **job.input(),
        output:
            **job.writes(),
        log:
            job.log(),
        localrule: job.stage.local
        resources:
            **resources_of(getattr(rules, job.stage.name)),
        params:
            **job.uses(),
        shell:
            job.command
