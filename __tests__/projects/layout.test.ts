import { describeProjects } from '../support/describe-projects.js';

describeProjects('layout');
