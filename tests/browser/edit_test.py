"""Edits layouts with the mouse, a finger and the keyboard, in headless Chromium. `Timing` is for scripts/bench.sh."""
import difflib
import re
import statistics
import time

from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.actions.pointer_input import PointerInput
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from page_case import PageCase


class EditCase(PageCase):
    picture = "#picture"

    def start_editing(self, example):
        self.start("--edit", "--layout", "layout.json", example=example)
        self.browser.set_window_size(1366, 768)
        self.await_text("#palette", "toggle")

    def settle(self):
        """Waits until the page has shown all that it was asked for. `follow(0)` only takes its turn after the page's jobs."""
        self.browser.execute_async_script("import('./edit_session.js').then((it) => it.follow(0)).then(arguments[0])")

    def changed_lines(self, actions):
        """Performs the actions, and gives the lines that the file has afterwards and did not have before."""
        before = self.layout.read_text().splitlines()
        actions.perform()
        self.settle()
        after = self.layout.read_text().splitlines()
        return [line[2:].strip() for line in difflib.ndiff(before, after) if line.startswith("+ ")]

    def drag(self, start, end, actions=None):
        halfway = ((start[0] + end[0]) // 2, (start[1] + end[1]) // 2)
        actions = self.at(*start, actions).click_and_hold()
        actions = self.at(*halfway, actions)
        return self.at(*end, actions).release()

    def press(self, *keys, holding=None):
        actions = ActionChains(self.browser, duration=0)
        return actions.key_down(holding).send_keys(*keys).key_up(holding) if holding else actions.send_keys(*keys)

    def click(self, selector):
        self.find(selector).click()
        self.settle()

    def choose_screen(self, name):
        self.browser.find_element(By.XPATH, f"//*[@id='screens']/button[.='{name}']").click()
        self.settle()

    def type_key(self, name, text):
        self.find(f"#selection [name={name}]").send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)
        self.settle()

    def selection(self):
        return Select(self.find("#objects")).first_selected_option.text.strip()

    def assert_one_line(self, lines, part):
        self.assertEqual(len(lines), 1, f"{lines} {self.find('#refusal').text}")
        self.assertIn(part, lines[0])


class Edit(EditCase):
    def test_a_panel_is_made_without_typing_in_the_file(self):
        self.start_editing(None)
        self.click("#add-screen")
        self.type_key("name", "climate")
        self.await_text("#warnings", "unreachable")
        self.click("#palette [name=number]")
        self.type_key("name", "temp")
        self.type_key("unit", "°C")
        toggle = ActionChains(self.browser, duration=0).click_and_hold(self.find("#palette [name=toggle]"))
        lines = self.changed_lines(self.at(300, 150, toggle).release())
        self.assert_one_line(lines[-1:], '"type": "toggle"')
        self.click("#palette [name=screenbutton]")
        self.await_text("#touch-places", "2 of 20")
        self.photograph("edit-new")
        self.choose_screen("about")
        self.at(100, 285).click().perform()
        self.assertEqual(self.selection(), "empty cell")
        self.click("#palette [name=screenbutton]")
        self.type_key("text", "Climate")

        self.idisp("config", "check", "--strict", "-q", "layout.json")
        self.assertIn("// A grid shares its space", self.layout.read_text())
        self.click("#mode-touch")
        for words in (["touch", "more"], ["expect", "screen", "about"], ["touch", "100", "285"], ["expect", "screen", "climate"]):
            self.idisp("sim", *words, "--layout", "layout.json")
        self.await_text("#labels", "temp")

    def test_the_thermostat_is_dragged_with_diffs_of_one_line(self):
        self.start_editing("thermostat")
        first = self.layout.read_bytes()
        self.assert_one_line(self.changed_lines(self.drag((200, 219), (200, 239))), '"name": "power", "x": 128, "y": 235,')
        self.assertEqual(self.find("#line").text, "line 37")
        # What is drawn of the title snaps to the card's left edge, and the style's x stays for the other titles.
        self.at(60, 25).click_and_hold().perform()
        self.at(360, 25).perform()
        self.assertTrue(self.browser.find_elements(By.CSS_SELECTOR, ".guide"))
        self.photograph("edit-drag")
        self.assert_one_line(self.changed_lines(self.at(360, 25).release()), '"text": "Living room", "x": 317 }')
        unsnapped = self.drag((200, 300), (200, 280), self.press().key_down(Keys.ALT)).key_up(Keys.ALT)
        self.assert_one_line(self.changed_lines(unsnapped), '"part": "nav", "y": -20 }')
        self.assert_one_line(self.changed_lines(self.press(Keys.DOWN, Keys.DOWN, holding=Keys.SHIFT)), '"y": 0 }')
        self.at(390, 60).click().perform()
        corner = ActionChains(self.browser, duration=0).click_and_hold(self.find('.handle[data-sides="1 1"]'))
        self.assert_one_line(self.changed_lines(self.at(473, 162, corner).release()), '"x": 318, "y": 50, "width": 15')

        while self.find("#undo").is_enabled():
            self.click("#undo")
        self.assertEqual(self.layout.read_bytes(), first)
        self.assert_one_line(self.changed_lines(self.press("y", holding=Keys.CONTROL)), '"y": 235')

    def test_the_home_panel_keeps_its_parts_and_grids(self):
        self.start_editing("home")
        self.assert_one_line(self.changed_lines(self.drag((60, 158), (120, 158))), '"text": "Front door", "x": 59')
        self.assert_one_line(self.changed_lines(self.drag((186, 230), (186, 210))), '"y": 20')
        self.assert_one_line(self.changed_lines(self.drag((240, 290), (240, 296))), '"part": "tabs", "height": 304, "y": 1')
        self.choose_screen("lights")
        self.changed_lines(self.drag((130, 20), (370, 110)))
        text = self.layout.read_text()
        self.assertEqual(re.findall(r'"room": "(\w+)"', text), ["stairs", "porch"])

        self.at(70, 69).double_click().perform()
        self.await_text("#shared", 'the part "light". A change also changes 1 copy on the screen lights')
        self.assertEqual(len(self.browser.find_elements(By.CSS_SELECTOR, ".copy")), 1)
        self.photograph("edit")
        self.assert_one_line(self.changed_lines(self.press(Keys.RIGHT)), '"anchor": "left", "x": 33')
        self.at(32, 69).click().perform()  # an icon is 24x24 with its empty margin
        self.assert_one_line(self.changed_lines(self.press(Keys.RIGHT, holding=Keys.CONTROL)), '"resize": "25x24"')
        self.idisp("config", "check", "--strict", "-q", "layout.json")

    def test_several_objects_and_a_finger(self):
        self.start_editing("thermostat")

        def finger():
            actions = ActionChains(self.browser)
            actions.w3c_actions = ActionBuilder(self.browser, mouse=PointerInput("touch", "finger"), duration=0)
            return actions
        self.click("#several")
        for point in (390, 84), (390, 128):
            self.at(*point, finger()).click().perform()
        self.assertEqual(self.selection(), "2 objects")
        lines = self.changed_lines(self.drag((390, 128), (390, 138), finger()))
        self.assertEqual(len(lines), 2, lines)
        self.click("#duplicate")
        self.assertIn('"name": "goal2"', self.layout.read_text())
        self.assertEqual(self.changed_lines(self.press(Keys.DELETE)), [])
        self.assertNotIn("goal2", self.layout.read_text())

    def test_what_is_typed_counts_when_a_drag_follows_and_an_undo_shows_its_screen(self):
        self.start_editing("thermostat")
        self.at(390, 84).click().perform()
        self.find("#selection [name=name]").send_keys("caption")
        self.assert_one_line(self.changed_lines(self.at(200, 219).click_and_hold()), '"name": "caption"')
        self.assert_one_line(self.changed_lines(self.at(200, 239).release()), '"y": 235')
        self.assertEqual(self.selection(), "bar power")
        self.choose_screen("help")
        self.click("#undo")
        self.assertEqual(self.selection(), "screen home")

    def test_a_style_is_changed_only_after_saying_what_else_changes(self):
        self.start_editing("thermostat")
        self.at(60, 25).click().perform()
        first = self.layout.read_bytes()
        self.assertEqual(self.find("[aria-label='pick color']").get_property("value"), "#ffffff")
        self.type_key("size", "22")
        self.await_text(".question", "also changes 3 other objects on the screens comfort, lock, help")
        self.assertEqual(self.layout.read_bytes(), first)
        self.photograph("edit-style")
        self.click("[name=set-in-style]")
        self.assertEqual(self.layout.read_bytes(), first.replace(b'"size": 20', b'"size": 22'))

    def test_warnings_are_marked_and_wrong_changes_are_refused(self):
        self.start_editing("thermostat")
        self.at(390, 84).click().perform()
        self.type_key("text", "<b>Unbelievably-long-words</b>" + "w" * 20)
        self.await_text("#warnings", "wider than a line")
        self.assertEqual(len(self.browser.find_elements(By.CSS_SELECTOR, "#marks .warned")), 1)
        self.photograph("edit-warning")
        before = self.layout.read_bytes()
        self.type_key("width", "-5")
        self.await_text("#refusal", '"width"')
        self.assertEqual(self.find("#selection [name=width]").get_property("value"), "146")
        self.assertEqual(self.layout.read_bytes(), before)

    def test_a_save_in_a_text_editor_is_followed_and_never_overwritten(self):
        self.start_editing("thermostat")
        self.at(200, 219).click_and_hold().perform()
        self.at(200, 239).perform()
        self.edit('"name": "help"', '"name": "aid"')
        self.await_text("#problems", "error")
        saved = self.layout.read_bytes()
        self.assertEqual(self.changed_lines(self.at(200, 239).release()), [])
        self.await_text("#refusal", "changed in another program")
        self.assertEqual(self.layout.read_bytes(), saved)
        self.edit('"target": "help"', '"target": "aid"')
        self.await_text("#screens", "aid")

    def test_without_the_secret_nothing_changes(self):
        self.start_editing("thermostat")
        first = self.layout.read_bytes()
        self.browser.execute_script("location.hash = '0'.repeat(32)")
        self.changed_lines(self.drag((200, 219), (200, 239)))
        self.await_text("#refusal", "open the whole address")
        self.browser.get(self.variables["IDISP_WEB"].split("#")[0])
        self.await_text("#labels", "temp")
        self.find("#mode-edit").click()
        self.await_text("#refusal", "open the whole address")
        self.assertEqual(self.layout.read_bytes(), first)


class Timing(EditCase):
    def print_milliseconds(self, example, start):
        """From a drop to the new picture: the median of eight."""
        self.start_editing(example)
        self.browser.execute_async_script("""
            addEventListener("pointerup", () => { window.dropped = performance.now(); }, true);
            const note = () => requestAnimationFrame(() => { window.shown = performance.now(); });
            import("./edit_session.js").then((it) => it.onChange(note)).then(arguments[0]);""")
        ends = [start, (start[0] + 20, start[1])]
        times = []
        for _ in range(8):
            self.assertEqual(len(self.changed_lines(self.drag(*ends))), 1)
            time.sleep(0.6)
            times.append(self.browser.execute_script("return window.shown - window.dropped"))
            ends.reverse()
        print(f"{statistics.median(times):.0f}")

    def test_thermostat(self):
        self.print_milliseconds("thermostat", (60, 25))

    def test_home(self):
        self.print_milliseconds("home", (60, 158))
