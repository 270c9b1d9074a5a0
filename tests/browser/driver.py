"""What a user does on the page, in the words the tests use."""

PLOT = "document.querySelector('#curves .js-plotly-plot')"
EBOLA = "?model=seihfdr&preset=sierra-leone-2014"


def store_of(page):
    """The page's own store module, to pass to `evaluate` or `wait_for_function`."""
    return page.evaluate_handle(
        "import(new URL('core/store.mjs', document.querySelector('script[type=module]').src))"
    )


class Dashboard:
    def __init__(self, page):
        self.page = page
        self.console = []
        page.on("console", lambda message: self.console.append(message.text))
        page.on("pageerror", lambda error: self.console.append(str(error)))

    def wait_until_drawn(self, chart):
        self.page.wait_for_selector(f"{chart} .scatterlayer .trace", state="attached")
        if chart == "#curves":
            self.page.wait_for_selector(".controls:not([inert]) #parameters [role=slider]")

    def choose(self, label, value):
        with self.page.expect_response("**/command/*"):
            self.page.get_by_label(label, exact=True).select_option(value)

    def choose_country(self, name):
        self.page.get_by_role("button", name="Country:").click()
        self.page.keyboard.type(name)
        with self.page.expect_response("**/command/*"):
            self.page.keyboard.press("Enter")

    def box(self, label):
        return self.page.get_by_role("textbox", name=label)

    def slider(self, label):
        return self.page.get_by_role("slider", name=label)

    def button(self, label):
        return self.page.get_by_role("button", name=label, exact=True)

    def type(self, label, text):
        self.box(label).fill(text)
        self.box(label).press("Enter")

    def card(self, key):
        return self.page.locator(f"#indicator-{key} .card-value")

    def plot(self, expression):
        return self.page.evaluate(f"{PLOT}.{expression}")

    def wait_for_plot(self, condition, argument=None):
        self.page.wait_for_function(f"arg => {PLOT}.{condition}", arg=argument)

    def curves(self):
        return self.plot("_fullData.map(t => t.y?.slice(0, 200).join()).join()")

    def wait_for_other_curves(self, before):
        self.wait_for_plot("_fullData.map(t => t.y?.slice(0, 200).join()).join() !== arg", before)

    def drag_to_day(self, handle, day):
        """Drags a handle along the chart's day axis, which must show days rather than dates."""
        self.slider(handle).hover()
        axis = self.plot("querySelector('.nsewdrag').getBoundingClientRect().toJSON()")
        first, last = self.plot("_fullLayout.xaxis.range")
        self.page.mouse.down()
        x = axis["left"] + axis["width"] * (day - first) / (last - first)
        self.page.mouse.move(x, axis["bottom"], steps=6)
        self.page.mouse.up()

    def add_intervention(self, name):
        self.page.get_by_role("button", name="Add an intervention").click()
        self.button(name).click()

    def share(self, label):
        self.button("Share").click()
        self.button(label).click()

    def download(self, label):
        with self.page.expect_download() as started:
            self.share(label)
        return started.value.path().read_bytes()
