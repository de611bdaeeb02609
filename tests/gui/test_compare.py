from tests.lines import faults, line_with_all_rules, plain_line


def test_the_papers_method_runs_slides_and_exports(app):
    app.load(line_with_all_rules(6, 3, 1))
    parameters = app.window.parameters
    parameters.method.choose("paper")
    parameters.paper["r_max"].setValue(3)
    first = app.optimise()
    assert (first.method, first.iterations) == ("paper", 3)
    assert "due dates" in app.results.banners.caveats.label.text()
    parameters.weight.setValue(0.3)
    app.open(app.export())
    result = app.snapshot.result
    assert (result.method, result.weight, result.plan.order) == ("paper", 0.3, first.plan.order)
    assert result.plan.planned_makespan > first.plan.planned_makespan


def test_any_compared_plan_can_become_the_current_one(app):
    app.load(plain_line(6, 3, 0))
    panel = app.results.compare
    app.results.tabs.setCurrentWidget(panel)
    panel.run.click()
    app.settle()
    for tab in range(panel.figures.count()):
        panel.figures.setCurrentIndex(tab)
        assert not panel.grab().isNull()
    assert (
        len(panel.gantts.plans) == len(panel.distribution.plans) == len(panel.trade_off.plans) == 4
    )
    for row, result in enumerate(panel.comparison.results.values()):
        panel.table.selectRow(row)
        panel.use.click()
        assert app.snapshot.current_result is result
    app.type_into(app.jobs, 0, 1, "5")
    assert not panel.comparison.results


def test_a_stopped_comparison_is_complete_and_says_that_it_was_stopped(app):
    app.load(plain_line(60, 6, 0))
    panel = app.results.compare
    panel.run.click()
    panel.run.click()
    app.settle()
    assert not any(map(faults, panel.comparison.results.values()))
    assert "stopped" in panel.table.source.rows[1][-1]
