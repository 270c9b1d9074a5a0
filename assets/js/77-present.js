(() => {
  "use strict";
  epidash_widgets.PresentButton = () => React.createElement("button", { onClick: () => epidash.goTo("present") }, "Present");
})();
