(() => {
  "use strict";
  epidash_widgets.Glossed = ({ text }) => text;
})();
